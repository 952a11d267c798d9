package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.nomt4j.allocator.internal.io.MemoryVolume;
import dev.nomt4j.allocator.internal.io.Volume;
import dev.nomt4j.beatree.internal.TreeShape;
import dev.nomt4j.internal.files.Tuning;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The resident head, through the store: a stale bucket would be a wrong value, and a wrong root.
 */
class ResidentHeadTest {
  private static final int KEYS = 3000;

  /**
   * The value of every key is the height of the last block that wrote it, at a length that varies.
   */
  @ParameterizedTest(name = "{0} bytes of buckets, keys that share {1} bytes")
  @CsvSource({"16000000, 0", "60000, 0", "16000000, 20", "60000, 9"})
  void readersThatFillBucketsBesideCommitsSeeExactlyTheirOwnHeight(long bucketBytes, int shared)
      throws Exception {
    AtomicBoolean done = new AtomicBoolean();
    try (Nomt db = open(bucketBytes)) {
      List<CompletableFuture<Void>> readers = new ArrayList<>();
      for (int seed = 0; seed < 3; seed++) {
        Random random = new Random(seed);
        readers.add(
            CompletableFuture.runAsync(
                () -> {
                  while (!done.get()) {
                    readSome(db, random, shared);
                  }
                },
                task -> new Thread(task).start()));
      }
      try {
        Overlay tip = null;
        for (int height = 1; height <= 60; height++) {
          // The parent is committed while its child is being written.
          try (Session session = tip == null ? db.beginSession() : db.beginSession(tip)) {
            for (int number = 0; number < KEYS; number++) {
              if (number == KEYS / 2 && tip != null) {
                db.commit(tip);
              }
              if (height % period(number) == 0) {
                assertArrayEquals(value(number, height - 1), session.get(key(number, shared)));
                write(session, key(number, shared), value(number, height));
              }
            }
            tip = session.freeze();
          }
        }
      } finally {
        done.set(true);
      }
      readers.forEach(CompletableFuture::join);
      assertThat(db.check().problems()).isEmpty();
    }
  }

  @ParameterizedTest(name = "keys that share {0} bytes")
  @ValueSource(ints = {0, 8, 27})
  void aBlockReadsNoLeafThatItsGetsHaveNotAndAResidentStateNone(int shared) {
    try (Nomt db = open(16 << 20)) {
      for (int round = 0; round < 4; round++) {
        long before = leafReads(db);
        try (Session session = db.beginSession()) {
          for (int number = 0; number < KEYS; number++) {
            session.get(key(number, shared));
            session.put(key(number, shared), new byte[round]);
          }
          if (round > 1) {
            assertThat(leafReads(db) - before).isZero();
          }
          long afterGets = leafReads(db);
          session.commit();
          // What is left is the trie's own tree, with a read for each of up to 86 levels.
          assertThat(leafReads(db) - afterGets).isLessThan(100);
        }
        db.checkpoint();
      }
    }
  }

  @Test
  void aMissAmongLongClusteredEntriesReadsAboutOneLeaf() {
    try (Nomt db = open(200_000)) {
      try (Session session = db.beginSession()) {
        for (int number = 0; number < KEYS; number++) {
          session.put(key(number, 8), new byte[250]);
        }
        session.commit();
      }
      db.checkpoint();
      try (Snapshot snapshot = db.snapshot()) {
        long before = 0;
        for (int pass = 0; pass < 2; pass++) {
          before = leafReads(db);
          for (int number = 0; number < KEYS; number++) {
            assertThat(snapshot.get(key(number, 8))).hasSize(250);
          }
        }
        assertThat(leafReads(db) - before).isBetween(KEYS / 2L, KEYS * 3L / 2);
      }
    }
  }

  @Test
  void theFirstMissInAClusterDoesNotReadItAgainForEachBitThatItsKeysShare() {
    try (Nomt db = open(16 << 20)) {
      try (Session session = db.beginSession()) {
        for (int number = 0; number < KEYS; number++) {
          session.put(key(number, 27), new byte[8]);
        }
        session.commit();
      }
      db.checkpoint();
      try (Snapshot snapshot = db.snapshot()) {
        for (int number = 0; number < 40; number++) {
          long before = leafReads(db);
          assertThat(snapshot.get(key(number, 27))).hasSize(8);
          // The keys share 72 levels of the directory.
          assertThat(leafReads(db) - before).isLessThan(20);
        }
      }
    }
  }

  @Test
  void aBatchKeepsItsBucketsWhenItsParentIsCommittedMeanwhile() {
    WatchedVolume disk = new WatchedVolume(new MemoryVolume(), "pages");
    List<byte[]> keys = IntStream.range(0, KEYS).mapToObj(number -> key(number, 0)).toList();
    try (Nomt db = open(disk, 16 << 20);
        Session session = db.beginSession()) {
      keys.forEach(key -> session.put(key, new byte[1]));
      session.commit();
    }
    try (Nomt db = open(disk, 16 << 20);
        Session first = db.beginSession()) {
      first.put(keys.get(0), new byte[2]);
      Overlay parent = first.freeze();
      try (Session child = db.beginSession(parent)) {
        AtomicBoolean committed = new AtomicBoolean();
        disk.watch(
            (call, name) -> {
              if (!committed.getAndSet(true)) {
                db.commit(parent);
              }
            });
        assertThat(child.getAll(keys).stream().mapToInt(value -> value.length).sum())
            .isEqualTo(KEYS + 1);
        assertThat(db.head().height()).isEqualTo(2);
        long before = leafReads(db);
        // The first few keys of the batch came before there were any buckets.
        keys.subList(KEYS / 100, KEYS).forEach(child::get);
        assertThat(leafReads(db) - before).isZero();
      }
    }
  }

  @Test
  void aSnapshotKeepsItsValuesWhenTheirBucketsMoveOnOrAreRolledBack() {
    try (Nomt db = open(16 << 20)) {
      List<Snapshot> snapshots = new ArrayList<>();
      for (int height = 1; height <= 6; height++) {
        try (Session session = db.beginSession()) {
          for (int number = 0; number < KEYS; number++) {
            write(session, key(number, 0), value(number, height));
          }
          session.commit();
        }
        snapshots.add(db.snapshot());
        snapshots.forEach(ResidentHeadTest::readAll);
      }
      db.rollback(3);
      snapshots.add(db.snapshot());
      snapshots.forEach(ResidentHeadTest::readAll);
    }
  }

  /** A cluster of 64 takes over 70 nodes, and there are 512. */
  @Test
  void aGetInAClusterThatTheDirectoryCannotFollowReadsOneLeafAndSeesEachCommit() {
    List<byte[]> keys =
        IntStream.range(0, 40 * 64)
            .mapToObj(i -> ByteBuffer.wrap(key(i / 64, 0)).put(31, (byte) (i % 64)).array())
            .toList();
    try (Nomt db = open(250_000)) {
      for (int round = 1; round <= 2; round++) {
        try (Session session = db.beginSession()) {
          for (int i = 0; i < keys.size(); i += round) {
            session.put(keys.get(i), new byte[round]);
          }
          session.commit();
        }
        db.checkpoint();
        try (Snapshot head = db.snapshot()) {
          for (int i = 0; i < keys.size(); i++) {
            assertArrayEquals(new byte[i % round == 0 ? round : 1], head.get(keys.get(i)));
          }
          long before = leafReads(db);
          keys.forEach(head::get);
          assertThat(leafReads(db) - before).isBetween(1L, (long) keys.size());
        }
      }
      assertThat(db.check().problems()).isEmpty();
    }
  }

  private static Nomt open(long bucketBytes) {
    return open(new MemoryVolume(), bucketBytes);
  }

  private static Nomt open(Volume volume, long bucketBytes) {
    Tuning tuning =
        new Tuning(
            TreeShape.DEFAULT,
            128,
            32 << 20,
            4 << 20,
            40,
            1 << 20,
            1 << 20,
            true,
            1 << 20,
            bucketBytes);
    return Nomt.open(volume, Options.defaults(), tuning);
  }

  private static long leafReads(Nomt db) {
    return db.stats().cacheHits() + db.stats().pageReads();
  }

  private static void readAll(Snapshot snapshot) {
    for (int number = 0; number < KEYS; number++) {
      assertArrayEquals(value(number, snapshot.height()), snapshot.get(key(number, 0)));
    }
  }

  private static void readSome(Nomt db, Random random, int shared) {
    try (Snapshot snapshot = db.snapshot()) {
      int[] numbers = random.ints(1 + random.nextInt(40), 0, KEYS).toArray();
      List<byte[]> keys = Arrays.stream(numbers).mapToObj(number -> key(number, shared)).toList();
      List<byte[]> values =
          random.nextBoolean() ? snapshot.getAll(keys) : keys.stream().map(snapshot::get).toList();
      for (int i = 0; i < numbers.length; i++) {
        assertArrayEquals(value(numbers[i], snapshot.height()), values.get(i));
      }
      assertArrayEquals(
          values.get(0), snapshot.prove(keys.get(0)).verify(snapshot.root()).get(keys.get(0)));
    }
  }

  private static void write(Session session, byte[] key, byte[] value) {
    if (value == null) {
      session.delete(key);
    } else {
      session.put(key, value);
    }
  }

  private static int period(int number) {
    return 1 + number % 13;
  }

  private static byte[] value(int number, long height) {
    long written = height - height % period(number);
    int[] lengths = {40, 40, 40, 8, -1, 600, 600, 100};
    int length = lengths[(int) (number % 3 == 0 ? (written + number) % lengths.length : 0)];
    if (written == 0 || length < 0) {
      return null;
    }
    byte[] value = new byte[length];
    Arrays.fill(value, (byte) written);
    return value;
  }

  private static byte[] key(int number, int shared) {
    return ByteBuffer.allocate(32).putInt(shared, number * 0x9E3779B9).array();
  }
}
