package dev.nomt4j.internal.maintenance;

import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.page.TrieEdge;
import dev.nomt4j.trie.internal.page.TriePage;
import dev.nomt4j.trie.internal.page.TrieSource;
import dev.nomt4j.trie.internal.update.TrieUpdater;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Computes the root and all pages of a state that arrives in key order, in bounded memory.
 *
 * <p>Each batch is an ordinary update. It can touch only the last page of each level and the last
 * few keys before it, so those are all that is kept, and every other page is final.
 */
final class TrieBuilder {
  /** More than any threshold, so the keys of an unpaged subtree span at most two batches. */
  private static final int BATCH_KEYS = 1 << 15;

  private final TrieUpdater updater;
  private final Consumer<Changes> finalPages;
  private final TrieEdge edge = new TrieEdge();
  private Changes.Builder batch = new Changes.Builder(0, 0);
  private Changes previous = Changes.EMPTY;
  private Root root = Root.EMPTY;
  private long keyCount;

  /** Each page is passed on once, in one of several sorted lists. */
  TrieBuilder(TrieUpdater updater, Consumer<Changes> finalPages) {
    this.updater = updater.uncached();
    this.finalPages = finalPages;
  }

  void add(byte[] key, byte[] cell) {
    batch.addForHashing(key, cell);
    if (++keyCount % BATCH_KEYS == 0) {
      hashBatch();
    }
  }

  long keyCount() {
    return keyCount;
  }

  Root finish() {
    hashBatch();
    Changes.Builder rest = new Changes.Builder(0, 0);
    for (int level = 0; level < TriePage.MAX_LEVELS; level++) {
      edge.addTo(rest, level);
    }
    finalPages.accept(rest.build());
    return root;
  }

  private void hashBatch() {
    Changes changes = batch.build();
    batch = new Changes.Builder(changes.size(), changes.bytes().length);
    TrieUpdater.Result result = updater.update(changes, new Edge(), (i, cell, at, length) -> {});
    root = result.root();
    previous = changes;
    Changes pages = result.pages();
    Changes.Builder done = new Changes.Builder(pages.size(), pages.bytes().length);
    for (int i = 0; i < pages.size(); i++) {
      byte[] key = pages.key(i);
      if (!edge.has(key)) {
        edge.addTo(done, TriePage.level(key));
      }
      int page = pages.cellOffset(i);
      edge.put(key, Arrays.copyOfRange(pages.bytes(), page, page + pages.cellLength(i)));
    }
    finalPages.accept(done.build());
  }

  /** The right edge of the trie so far. */
  private final class Edge implements TrieSource {
    @Override
    public void triePages(KeyList keys, CellSink sink) {
      for (int i = 0; i < keys.size(); i++) {
        byte[] page = edge.find(keys, i);
        if (page != null) {
          sink.accept(i, page, 0, page.length);
        }
      }
    }

    @Override
    public void leaves(KeyList lows, KeyList highs, LeafSink sink) {
      for (int range = 0; range < lows.size(); range++) {
        // Each range has a new key in it, so it reaches past all the old ones.
        int first = previous.lowerBound(lows.bytes(), lows.offset(range), lows.length(range));
        for (int i = first; i < previous.size(); i++) {
          sink.accept(range, previous.bytes(), previous.keyOffset(i), previous.cellLength(i));
        }
      }
    }
  }
}
