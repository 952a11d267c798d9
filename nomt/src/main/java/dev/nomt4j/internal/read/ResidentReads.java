package dev.nomt4j.internal.read;

import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.beatree.internal.Tree;
import dev.nomt4j.internal.files.StoredTrees;
import dev.nomt4j.internal.resident.BucketFill;
import dev.nomt4j.internal.resident.ResidentHead;
import dev.nomt4j.internal.resident.ResidentRanges;
import dev.nomt4j.overlay.internal.frozen.Backlog;
import dev.nomt4j.overlay.internal.frozen.Chain;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.page.TrieSource.CellSink;
import dev.nomt4j.trie.internal.page.TrieSource.LeafSink;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The committed state the short way: from the resident head, which is filled as it is missed. */
@SuppressWarnings(
    "ReferenceEquality") // The resident head has two answers that are known by identity.
final class ResidentReads {
  private ResidentReads() {}

  /** Returns a key's value in a new array, or null. */
  static byte @Nullable [] get(ResidentHead resident, StoredTrees trees, Chain chain, byte[] key) {
    byte[] value = resident.get(key, 0, chain, false);
    return value == ResidentHead.MISSING || value == ResidentHead.ELSEWHERE
        ? getMissed(resident, trees, chain, key, value == ResidentHead.MISSING)
        : value;
  }

  /**
   * Passes on the cells of those selected keys that have one, and returns the keys that it cannot
   * answer.
   */
  static KeySelection cells(
      ResidentHead resident, StoredTrees trees, Chain chain, KeySelection keys, CellSink sink) {
    KeySelection rest = keys.none();
    KeySelection missing = answer(resident, chain, keys, rest, sink);
    // In a pipeline the parent is committed meanwhile. That ends, as a chain has only so many.
    for (boolean overtaken = true; overtaken && missing.size() > 0; ) {
      overtaken = load(resident, trees, chain, missing);
      missing = answer(resident, chain, missing, rest, sink);
    }
    for (int i = 0; i < missing.size(); i++) {
      rest.add(missing.index(i));
    }
    return rest;
  }

  /** Passes on the entries of each range in turn. */
  static void leaves(
      ResidentRanges resident,
      StoredTrees trees,
      Backlog backlog,
      KeyList lows,
      KeyList highs,
      LeafSink sink) {
    try (BackloggedTrees.Ranges missing =
        open(trees, backlog, lows, highs, range -> !resident.has(range))) {
      for (int range = 0; range < lows.size(); range++) {
        int only = range;
        if (!resident.has(range)) {
          Objects.requireNonNull(missing).readNext(range, sink);
        } else if (!resident.read(range, sink)) {
          try (BackloggedTrees.Ranges overtaken =
              open(trees, backlog, lows, highs, other -> other == only)) {
            Objects.requireNonNull(overtaken).readNext(range, sink);
          }
        }
      }
    }
  }

  private static BackloggedTrees.@Nullable Ranges open(
      StoredTrees trees, Backlog backlog, KeyList lows, KeyList highs, IntPredicate wanted) {
    KeyList someLows = new KeyList();
    KeyList someHighs = new KeyList();
    for (int range = 0; range < lows.size(); range++) {
      if (wanted.test(range)) {
        someLows.add(lows.bytes(), lows.offset(range), lows.length(range));
        someHighs.add(highs.bytes(), highs.offset(range), highs.length(range));
      }
    }
    return someLows.size() == 0
        ? null
        : new BackloggedTrees.Ranges(trees, backlog, someLows, someHighs);
  }

  private static byte @Nullable [] getMissed(
      ResidentHead resident, StoredTrees trees, Chain chain, byte[] key, boolean loads) {
    BucketFill fill = loads ? resident.beginFill(chain) : null;
    if (fill != null) {
      try {
        new BucketLoader(trees.state(), chain, fill, key.length).load(key, 0);
      } catch (StoreDamagedException e) {
        // It may be a neighbour's leaf. If the key's own is damaged, the long way says so.
      }
      byte[] value = resident.get(key, 0, chain, false);
      if (value != ResidentHead.MISSING && value != ResidentHead.ELSEWHERE) {
        return value;
      }
    }
    return BackloggedTrees.get(trees, chain.backlog(), Space.STATE, key);
  }

  /** Loads some keys' buckets, and tells whether a commit cut that short. */
  private static boolean load(
      ResidentHead resident, StoredTrees trees, Chain chain, KeySelection keys) {
    BucketFill fill = resident.beginFill(chain);
    if (fill != null) {
      KeyList list = new KeyList();
      for (int i = 0; i < keys.size(); i++) {
        list.add(keys.bytes(i), keys.offset(i), keys.length(i));
      }
      try {
        new BucketLoader(trees.state(), chain, fill, keys.length(0)).loadAll(list);
      } catch (StoreDamagedException e) {
        // As for one key.
      }
    }
    return fill != null && fill.isOvertaken();
  }

  /**
   * Returns the keys whose buckets are missing, and adds those that no bucket will answer to the
   * rest.
   */
  private static KeySelection answer(
      ResidentHead resident, Chain chain, KeySelection keys, KeySelection rest, CellSink sink) {
    KeySelection missing = keys.none();
    for (int i = 0; i < keys.size(); i++) {
      if (i % Tree.BATCH_KEYS == 0) {
        resident.prefetch(keys, i, Math.min(keys.size(), i + Tree.BATCH_KEYS));
      }
      byte[] cell = resident.get(keys.bytes(i), keys.offset(i), chain, true);
      if (cell == ResidentHead.MISSING) {
        missing.add(keys.index(i));
      } else if (cell == ResidentHead.ELSEWHERE) {
        rest.add(keys.index(i));
      } else if (cell != null) {
        sink.accept(keys.index(i), cell, 0, cell.length);
      }
    }
    return missing;
  }
}
