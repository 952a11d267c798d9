package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.beatree.internal.TreeShape;
import dev.nomt4j.fixture.FixtureFolder;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.internal.friend.SqlAccess;
import dev.nomt4j.trie.Scheme;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Stores of each format version, which every later release must open. Each was killed with a log to
 * replay that has every kind of record. Nothing that {@link #block} writes may ever change.
 */
class FixtureTest {
  private static final int HEIGHT = 12;
  private static final int HISTORY = 8;
  private static final int AMENDED_HEIGHT = 11;
  private static final byte[] AMENDMENT = {'a', 'm', 'e', 'n', 'd', 'e', 'd'};

  static Stream<Arguments> versionsAndSchemes() {
    return FixtureFolder.all().stream()
        .flatMap(folder -> Stream.of(Scheme.values()).map(scheme -> Arguments.of(folder, scheme)));
  }

  @ParameterizedTest
  @MethodSource("versionsAndSchemes")
  void aStoreOpensAndGoesOn(FixtureFolder folder, Scheme scheme, @TempDir Path directory)
      throws Exception {
    folder.unpack(FixtureFolder.nameOf(scheme) + ".zip", () -> files(build(scheme)), directory);
    try (Nomt db = Nomt.open(directory, Options.defaults().readOnly(true))) {
      assertThat(db.scheme()).isEqualTo(scheme);
      assertThat(db.stats().unsettledOverlays()).as("records replayed").isGreaterThan(5);
      assertThat(db.oldestHeight()).isEqualTo(HEIGHT - HISTORY);
      verify(db, HEIGHT);
    }
    try (Nomt db = Nomt.open(directory)) {
      commit(db, HEIGHT + 1);
    }
    try (Nomt db = Nomt.open(directory)) {
      verify(db, HEIGHT + 1);
      db.rollback(HISTORY);
      verify(db, HEIGHT + 1 - HISTORY);
    }
  }

  private static void verify(Nomt db, int height) {
    assertThat(db.head().height()).isEqualTo(height);
    assertThat(db.check().problems()).isEmpty();
    State state = State.empty();
    for (int past = 1; past <= height; past++) {
      block(db.scheme(), past, Writes.into(state.keys()), Writes.into(state.aux()));
      if (past == AMENDED_HEIGHT) {
        state.aux().put(AMENDMENT, AMENDMENT);
      }
      if (past >= db.oldestHeight()) {
        try (Snapshot snapshot = db.snapshotAt(past)) {
          state.verify(snapshot);
        }
      }
    }
  }

  /** Passes on a block's writes. {@link Random} is fixed by its spec. */
  private static void block(Scheme scheme, int number, Writes state, Writes aux) {
    int[] lengths = {0, 1, 8, 8, 8, 32, 33, 64, 65, 300};
    Random random = new Random(number);
    for (int i = 0; i < 16; i++) {
      byte[] key = new byte[scheme.keyLength()];
      key[random.nextInt(5) == 0 ? key.length - 1 : 0] = (byte) (random.nextInt(64) * 4);
      state.accept(key, i % 5 == 0 ? null : pattern(number, lengths[random.nextInt(10)]));
    }
    aux.accept(pattern(number, number), pattern(number, number == 3 ? 9000 : 20));
    aux.accept(pattern(number - 4, Math.max(0, number - 4)), null);
    if (number == 10) {
      aux.accept(new byte[] {10}, pattern(number, 300_000)); // A record of two chunks.
    }
  }

  private static byte[] pattern(int start, int length) {
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] = (byte) (start + i % 7);
    }
    return bytes;
  }

  private static SimulatedDisk build(Scheme scheme) {
    SimulatedDisk disk = new SimulatedDisk(0);
    // A tree of several levels, short segments, and no checkpoint but those that are asked for.
    TreeShape shape = new TreeShape(4, 500, 700, 4000);
    Tuning tuning = new Tuning(shape, 4, 1 << 20, 1 << 30, 100, 1 << 30, 6000, false);
    Nomt db = Nomt.open(disk, Options.defaults().scheme(scheme).history(HISTORY), tuning);
    for (int height = 1; height <= HEIGHT; height++) {
      commit(db, height);
      if (height <= 8) {
        db.checkpoint();
      } else if (height == 9) {
        commit(db, 99);
        db.rollback(1);
      } else if (height == AMENDED_HEIGHT) {
        try (Session session = db.beginSession()) {
          session.aux().put(AMENDMENT, AMENDMENT);
          SqlAccess.get().amend(session);
        }
      }
    }
    return disk.afterKill(0);
  }

  private static void commit(Nomt db, int number) {
    try (Session session = db.beginSession()) {
      block(db.scheme(), number, Writes.into(session), Writes.into(session.aux()));
      session.commit();
    }
  }

  private static Map<String, byte[]> files(SimulatedDisk disk) {
    Map<String, byte[]> files = new TreeMap<>();
    disk.list().forEach(name -> files.put(name, disk.bytes(name)));
    return files;
  }
}
