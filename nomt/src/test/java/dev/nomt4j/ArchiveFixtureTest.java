package dev.nomt4j;

import static dev.nomt4j.SampleKeys.key;
import static dev.nomt4j.SampleKeys.value;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.fixture.FixtureFolder;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive of format version 2. Nothing that {@link #write} writes may ever change. */
class ArchiveFixtureTest {
  private static final int HEIGHT = 40;
  private static final int OLDEST = 4;
  private static final int KEYS = 30;

  @TempDir Path directory;

  @Test
  void anArchiveOpensAndGivesEveryHeightThatItKept() throws Exception {
    FixtureFolder.of(2).unpack("archive.zip", ArchiveFixtureTest::build, directory);

    try (Nomt db = Nomt.open(directory)) {
      assertThat(db.isArchive()).isTrue();
      assertThat(db.oldestHeight()).isEqualTo(OLDEST);
      verifyUpTo(db, HEIGHT);
      assertThat(db.history(key(0), HEIGHT, 99)).hasSize(HEIGHT - OLDEST);

      db.rollback(HEIGHT / 2);
      verifyUpTo(db, HEIGHT / 2);
    }
  }

  private static void verifyUpTo(Nomt db, int head) {
    State state = State.empty();
    for (int height = 1; height <= head; height++) {
      write(height, Writes.into(state.keys()), Writes.into(state.aux()));
      if (height >= OLDEST) {
        try (Snapshot past = db.snapshotAt(height)) {
          state.verify(past);
          assertThat(past.prove(key(0)).verify(past.root()).get(key(0)))
              .isEqualTo(state.keys().get(key(0)));
        }
      }
    }
    assertThat(db.check().problems()).isEmpty();
  }

  /** Returns the files as a crash leaves them, with commits and a pruning after the checkpoint. */
  private static Map<String, byte[]> build() {
    SimulatedDisk disk = new SimulatedDisk(0);
    Map<String, byte[]> files = new TreeMap<>();
    try (Nomt db = Nomt.open(disk, Options.defaults().archive(), StoreWorkload.tiny(false))) {
      for (int height = 1; height <= HEIGHT; height++) {
        try (Session session = db.beginSession()) {
          write(height, Writes.into(session), Writes.into(session.aux()));
          session.commit();
        }
        if (height == HEIGHT - 2) {
          db.checkpoint();
        }
      }
      db.prune(OLDEST);
      disk.list().forEach(name -> files.put(name, disk.bytes(name)));
    }
    return files;
  }

  /** One key changes at every height, and the others come and go, so that trie pages do too. */
  private static void write(int height, Writes state, Writes aux) {
    state.accept(key(0), value("height " + height));
    for (int i = 1 + height % 3; i < KEYS; i += 3) {
      byte[] value = value(("" + height).repeat(i == 7 ? 400 : 1));
      state.accept(key(i << 24), height / 8 % 2 == 1 && i > 7 ? null : value);
    }
    aux.accept(value("aux " + height % 4), height % 5 == 0 ? null : value("" + height));
  }
}
