package dev.nomt4j;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.nomt4j.trie.ChangeVerifier;
import dev.nomt4j.trie.KeyValue;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.update.PlainTrie;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;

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

  /** Returns what differs in the state of another, by comparing every key. */
  List<Change> diff(State other) {
    Set<byte[]> both = new TreeSet<>(keys.navigableKeySet());
    both.addAll(other.keys.keySet());
    return both.stream()
        .map(key -> new Change(false, key, keys.get(key), other.keys.get(key)))
        .filter(change -> !Arrays.equals(change.before(), change.after()))
        .toList();
  }

  /** Checks the diff and the change proofs from a snapshot of this to one of another. */
  void verifyDiff(Snapshot snapshot, State other, Snapshot ofOther) {
    List<Change> expected = diff(other);
    assertEquals(expected, snapshot.diff(ofOther).toList());
    ChangeVerifier verifier =
        new ChangeVerifier(snapshot.scheme(), snapshot.root(), ofOther.root());
    List<KeyValue> proved = new ArrayList<>();
    while (!verifier.isComplete()) {
      proved.addAll(verifier.accept(ofOther.proveChanges(snapshot, verifier.nextKey(), 20_000)));
    }
    assertEquals(
        expected.stream().map(change -> new KeyValue(change.key(), change.after())).toList(),
        proved);
  }

  /** Returns a key's history in a space, given the state of each height. */
  static List<KeyVersion> versions(
      List<State> chain,
      Function<State, Map<byte[], byte[]>> space,
      byte[] key,
      int from,
      int oldest,
      int limit) {
    List<KeyVersion> versions = new ArrayList<>();
    for (int height = from; height > oldest && versions.size() < limit; height--) {
      byte[] value = space.apply(chain.get(height)).get(key);
      if (!Arrays.equals(value, space.apply(chain.get(height - 1)).get(key))) {
        versions.add(new KeyVersion(height, value));
      }
    }
    return versions;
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
