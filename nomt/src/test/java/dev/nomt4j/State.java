package dev.nomt4j;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.update.PlainTrie;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The plain model of a store's two spaces at one point. */
record State(NavigableMap<byte[], byte[]> keys, NavigableMap<byte[], byte[]> aux) {
  static State empty() {
    return new State(
        new TreeMap<>(Arrays::compareUnsigned), new TreeMap<>(Arrays::compareUnsigned));
  }

  State copy() {
    return new State(new TreeMap<>(keys), new TreeMap<>(aux));
  }

  Root root(Scheme scheme) {
    return PlainTrie.root(scheme, keys);
  }

  /** Checks the root and both spaces whole. */
  void verify(Snapshot snapshot) {
    assertEquals(root(snapshot.scheme()), snapshot.root());
    verifyScan(keys, snapshot.scan(KeyRange.all()));
    verifyScan(aux, snapshot.aux().scan(KeyRange.all()));
  }

  static void verifyScan(Map<byte[], byte[]> expected, Scan scan) {
    expected.forEach(
        (key, value) -> {
          Entry entry = scan.next();
          assertArrayEquals(key, entry.key());
          assertArrayEquals(value, entry.value());
        });
    assertFalse(scan.hasNext());
  }
}
