package dev.nomt4j.internal.maintenance;

import dev.nomt4j.allocator.internal.page.PageWriter;
import dev.nomt4j.beatree.internal.TreeRoot;
import dev.nomt4j.beatree.internal.TreeShape;
import dev.nomt4j.beatree.internal.TreeWriter;
import dev.nomt4j.internal.files.StoredTrees;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.update.TrieUpdater;
import java.util.List;

/** Builds new state and trie trees bottom-up from entries in key order, in bounded memory. */
final class StateLoader {
  private final TreeWriter state;
  private final TreeWriter pages;
  private final TrieBuilder trie;

  record Loaded(Root root, long keyCount, TreeRoot state, TreeRoot pages) {
    List<TreeRoot> with(TreeRoot aux) {
      return List.of(state, aux, pages);
    }
  }

  StateLoader(PageWriter writer, TreeShape shape, TrieUpdater updater) {
    writer.packExtents();
    state = newTree(writer, shape, Space.STATE);
    pages = newTree(writer, shape, Space.TRIE);
    trie = new TrieBuilder(updater, this::store);
  }

  void add(byte[] key, byte[] cell) {
    state.put(key, 0, key.length, cell, 0, cell.length);
    trie.add(key, cell);
  }

  Loaded finish() {
    Root root = trie.finish();
    return new Loaded(root, trie.keyCount(), state.finish(), pages.finish());
  }

  private void store(Changes done) {
    byte[] bytes = done.bytes();
    for (int i = 0; i < done.size(); i++) {
      pages.put(
          bytes,
          done.keyOffset(i),
          done.keyLength(i),
          bytes,
          done.cellOffset(i),
          done.cellLength(i));
    }
    pages.finish();
  }

  static TreeWriter newTree(PageWriter writer, TreeShape shape, Space space) {
    return new TreeWriter(writer, TreeRoot.EMPTY, shape, StoredTrees.placement(space));
  }
}
