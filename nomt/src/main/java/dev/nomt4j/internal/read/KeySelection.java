package dev.nomt4j.internal.read;

import dev.nomt4j.beatree.internal.Tree;
import dev.nomt4j.trie.internal.keys.KeyList;
import org.agrona.collections.IntArrayList;

/** A selection from a list of keys, for a tree to look up. */
final class KeySelection implements Tree.Keys {
  private final KeyList keys;
  private final IntArrayList indexes;

  KeySelection(KeyList keys) {
    this.keys = keys;
    indexes = new IntArrayList(keys.size(), IntArrayList.DEFAULT_NULL_VALUE);
  }

  static KeySelection all(KeyList keys) {
    KeySelection all = new KeySelection(keys);
    for (int i = 0; i < keys.size(); i++) {
      all.add(i);
    }
    return all;
  }

  /** Returns an empty selection from the same list. */
  KeySelection none() {
    return new KeySelection(keys);
  }

  void add(int index) {
    indexes.addInt(index);
  }

  /** Returns the index in the list of the i-th selected key. */
  int index(int i) {
    return indexes.getInt(i);
  }

  @Override
  public int size() {
    return indexes.size();
  }

  @Override
  public byte[] bytes(int i) {
    return keys.bytes();
  }

  @Override
  public int offset(int i) {
    return keys.offset(indexes.getInt(i));
  }

  @Override
  public int length(int i) {
    return keys.length(indexes.getInt(i));
  }
}
