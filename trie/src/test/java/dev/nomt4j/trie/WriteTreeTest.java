package dev.nomt4j.trie;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keys are numbers, and the witness has an entry for each even one. */
class WriteTreeTest {
  private static final int KEYS = 100;

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void findsWhatAWalkWould(long seed) {
    Random random = new Random(seed);
    NavigableMap<Integer, KeyValue> model = new TreeMap<>();
    WriteTree tree = WriteTree.EMPTY;
    for (int step = 0; step < 400; step++) {
      int number = random.nextInt(KEYS);
      KeyValue write = new KeyValue(key(number), random.nextInt(4) == 0 ? key(step) : null);
      model.put(number, write);
      tree = tree.with(write, number % 2 == 0 ? number / 2 : ~(number / 2 + 1));
      for (int by : new int[] {1, -1}) {
        int from = random.nextInt(KEYS);
        assertEquals(model.get(from), tree.get(key(from)));
        var ahead = by < 0 ? model.headMap(from, true).descendingMap() : model.tailMap(from, true);
        assertEquals(
            ahead.values().stream().filter(put -> put.value() != null).findFirst().orElse(null),
            tree.firstPut(key(from), by < 0));
        int visible = from / 2;
        while (model.containsKey(2 * visible)) {
          visible += by;
        }
        assertEquals(visible, tree.firstVisible(from / 2, by < 0));
      }
    }
    List<KeyValue> writes = new ArrayList<>();
    tree.addTo(writes);
    assertEquals(List.copyOf(model.values()), writes);
  }

  @Test
  void staysShallowEnoughForTheStackWhenKeysComeInOrder() {
    WriteTree tree = WriteTree.EMPTY;
    for (int index = 0; index < 100_000; index++) {
      tree = tree.with(new KeyValue(key(2 * index), null), index);
    }
    assertEquals(100_000, tree.firstVisible(0, false));
  }

  private static byte[] key(int number) {
    return ByteBuffer.allocate(4).putInt(number).array();
  }
}
