package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.SimulatedDisk.Call;
import dev.nomt4j.allocator.StoreIoException;
import dev.nomt4j.allocator.internal.io.DiskVolume;
import dev.nomt4j.allocator.internal.io.MemoryVolume;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The size of real files. {@code -Dnomt4j.commits=N} makes N small commits. */
class SpaceTest {
  private static final int KIB = 1 << 10;
  private static final int MIB = 1 << 20;
  private static final Options OPTIONS =
      Options.defaults().scheme(Scheme.SHA256).syncCommits(false).history(0);

  private final Random random = new Random(1);
  @TempDir Path directory;

  @Test
  void smallCommitsOnAFixedSetOfKeysTakeBoundedSpace() {
    int commits = Integer.getInteger("nomt4j.commits", 10_000);
    long most = 0;
    try (Nomt db = open(OPTIONS.history(128))) {
      for (int i = 1; i <= commits; i++) {
        int key = random.nextInt(1000);
        write(db, key, key + 1, i % 7 == 0 ? -1 : 100);
        most = i % 100 == 0 ? Math.max(most, totalBytes()) : most;
        if (i % 50_000 == 0 || i == commits) {
          System.out.printf("%d commits: at most %d KiB%n", i, most / KIB);
        }
      }
      assertThat(most).isLessThan(2 * MIB);
      assertThat(db.stats().bytesWritten()).isGreaterThan(10 * most);
      assertThat(db.check().problems()).isEmpty();
    }
  }

  @Test
  void aSnapshotHoldsOnlyItsOwnPagesAndOnlyUntilItIsClosed() {
    try (Nomt db = open(OPTIONS)) {
      write(db, 0, 3000, 200);
      db.checkpoint();
      long live = db.stats().pageFileBytes() - db.stats().freeBytes();
      try (Snapshot snapshot = db.snapshot()) {
        byte[] value = snapshot.get(key(7));
        for (int i = 0; i < 10; i++) {
          write(db, 0, 3000, 200);
          db.checkpoint();
        }
        db.compact();
        // Its own version, the durable one and the one being written, with a share of holes.
        assertThat(db.stats().pageFileBytes()).isBetween(2 * live, 5 * live);
        assertThat(snapshot.get(key(7))).isEqualTo(value);
      }
      db.compact();
      assertThat(totalBytes()).isLessThan(live + 512 * KIB);
    }
  }

  @Test
  void aStoreGrowsFarPastItsBudgetAndShrinksWhenAllIsDeleted() {
    try (Nomt db = Nomt.open(directory, OPTIONS.memoryBudget(MIB))) {
      for (int from = 0; from < 10_000; from += 1000) {
        write(db, from, from + 1000, from % 2000 == 0 ? 20 : 4000);
      }
      db.checkpoint();
      assertThat(db.stats().pageFileBytes()).isGreaterThan(20 * MIB);
      write(db, 0, 10_000, -1);
      db.compact();
      assertThat(totalBytes()).isLessThan(32 * KIB);
    }
    try (Nomt db = Nomt.open(directory)) {
      assertThat(db.head()).isEqualTo(new Head(11, Root.EMPTY));
      assertThat(db.check().problems()).isEmpty();
    }
  }

  @Test
  void compactionLeavesLittleFreeWhateverTheSize() {
    try (Nomt db = Nomt.open(new MemoryVolume(), OPTIONS, StoreWorkload.tiny(false))) {
      for (int from = 0; from < 1000; from += 50) {
        write(db, from, from + 50, 40);
        db.compact();
        assertThat(db.stats().freeBytes()).as("with %d keys", from + 50).isLessThan(768 * KIB);
      }
    }
  }

  @Test
  void aCompactionThatFillsTheDiskGivesItsSpaceBackOnReopening() {
    SimulatedDisk disk = new SimulatedDisk(0);
    int before;
    try (Nomt db = Nomt.open(disk, OPTIONS, StoreWorkload.tiny(false))) {
      write(db, 0, 300, 100);
      db.compact();
      before = disk.bytes("pages").length;
      disk.watch(
          (call, name) -> {
            if (call == Call.WRITE && disk.bytes(name).length > 3 * before) {
              throw new IOException("No space left on device");
            }
          });
      assertThatThrownBy(db::compact).isInstanceOf(StoreIoException.class);
    }
    try (Nomt db = Nomt.open(disk, OPTIONS, StoreWorkload.tiny(false))) {
      assertThat(db.stats().pageFileBytes()).isLessThan(3L * before);
      write(db, 0, 1, 100);
      assertThat(db.check().problems()).isEmpty();
    }
  }

  /** Opens with the usual tuning, but for segments short enough that a test sees many retire. */
  private Nomt open(Options options) {
    Tuning usual = Tuning.of(16 * MIB);
    Tuning tuning =
        new Tuning(
            usual.shape(),
            usual.threshold(),
            usual.cacheBytes(),
            usual.checkpointBytes(),
            usual.checkpointLayers(),
            usual.replayBytes(),
            128 * KIB,
            true);
    return Nomt.open(new DiskVolume(directory), options, tuning);
  }

  /** Commits random values of one length to a range of keys, or deletes them if it is negative. */
  private void write(Nomt db, int from, int to, int length) {
    try (Session session = db.beginSession()) {
      for (int i = from; i < to; i++) {
        byte[] value = new byte[Math.max(0, length)];
        random.nextBytes(value);
        Writes.into(session).accept(key(i), length < 0 ? null : value);
      }
      session.commit();
    }
  }

  private static byte[] key(int number) {
    return SampleKeys.key(Integer.reverse(number));
  }

  private long totalBytes() {
    return Arrays.stream(directory.toFile().listFiles()).mapToLong(File::length).sum();
  }
}
