package dev.nomt4j;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.nomt4j.beatree.internal.TreeShape;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.trie.Scheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;

/** Seeded reads and writes that keep a {@link State} in step with a session. */
final class StoreWorkload {
  final Random random;
  private final List<byte[]> keys = new ArrayList<>();
  private final List<byte[]> auxKeys = new ArrayList<>();

  /** Draws from so many keys: scattered ones, deep clusters, and the two extremes. */
  StoreWorkload(long seed, Scheme scheme, int keyCount) {
    random = new Random(seed);
    int length = scheme.keyLength();
    keys.add(new byte[length]);
    keys.add(new byte[length]);
    Arrays.fill(keys.get(1), (byte) 0xFF);
    while (keys.size() < keyCount) {
      byte[] key = bytes(length);
      if (random.nextInt(3) == 0) {
        System.arraycopy(pick(keys), 0, key, 0, random.nextInt(8) == 0 ? length - 1 : 2);
      }
      keys.add(key);
    }
    while (auxKeys.size() < keyCount / 3) {
      auxKeys.add(bytes(random.nextInt(random.nextInt(30) == 0 ? 1025 : 4)));
    }
  }

  /** Sizes so small that a few blocks flush, split, merge, evict, checkpoint and roll the log. */
  static Tuning tiny(boolean background) {
    return tiny(background, false);
  }

  /** With {@code streams}, hardly any replay or undo fits in memory. */
  static Tuning tiny(boolean background, boolean streams) {
    return new Tuning(
        new TreeShape(4, 500, 700, 4000),
        12,
        128 << 10,
        60_000,
        5,
        streams ? 9_000 : 1 << 20,
        6000,
        background);
  }

  byte[] key() {
    return pick(keys);
  }

  byte[] auxKey() {
    return pick(auxKeys);
  }

  /** Makes some writes, of which the given share in a hundred are deletes. */
  void write(Session session, State state, int count, int deletePercent) {
    for (int i = 0; i < count; i++) {
      boolean aux = random.nextInt(4) == 0;
      KeyWriter writer = aux ? session.aux() : session;
      NavigableMap<byte[], byte[]> model = aux ? state.aux() : state.keys();
      byte[] key = pick(aux ? auxKeys : keys);
      if (random.nextInt(100) < deletePercent) {
        writer.delete(key);
        model.remove(key);
      } else {
        byte[] value = value();
        writer.put(key, value);
        model.put(key, value);
      }
    }
  }

  /** Commits such writes as one block. */
  Head commit(Nomt store, State state, int count, int deletePercent) {
    try (Session session = store.beginSession()) {
      write(session, state, count, deletePercent);
      return session.commit();
    }
  }

  /** Checks a few gets, a batch, and a range in both directions, in both spaces. */
  void read(KeyReader reader, KeyReader aux, State state) {
    read(reader, state.keys(), keys);
    read(aux, state.aux(), auxKeys);
  }

  /** Checks the proofs of a few keys. */
  void prove(Snapshot snapshot, State state) {
    for (int i = 0; i < 4; i++) {
      byte[] key = key();
      assertArrayEquals(
          state.keys().get(key), snapshot.prove(key).verify(snapshot.root()).get(key));
    }
  }

  byte[] bytes(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private void read(KeyReader reader, NavigableMap<byte[], byte[]> model, List<byte[]> pool) {
    List<byte[]> batch = random.ints(12, 0, pool.size()).mapToObj(pool::get).toList();
    reader.prefetch(batch);
    List<byte[]> values = reader.getAll(batch);
    for (int i = 0; i < batch.size(); i++) {
      assertArrayEquals(model.get(batch.get(i)), values.get(i));
      assertArrayEquals(model.get(batch.get(i)), reader.get(batch.get(i)));
    }
    byte[] from = pick(pool);
    byte[] to = pick(pool);
    NavigableMap<byte[], byte[]> expected =
        Arrays.compareUnsigned(from, to) < 0
            ? model.subMap(from, true, to, false)
            : new TreeMap<>();
    State.verifyScan(expected, reader.scan(KeyRange.between(from, to)));
    State.verifyScan(expected.descendingMap(), reader.scan(KeyRange.between(from, to).reversed()));
  }

  /** Mostly short, and often at an edge: of JAM's leaves, of bare cells, of blobs or extents. */
  private byte[] value() {
    int[] edges = {0, 16, 17, 32, 33, 64, 65, 96, 128, 300, 992, 1024, 5000};
    return bytes(random.nextInt(5) == 0 ? edges[random.nextInt(edges.length)] : random.nextInt(12));
  }
}
