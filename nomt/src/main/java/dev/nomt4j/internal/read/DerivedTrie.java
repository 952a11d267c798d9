package dev.nomt4j.internal.read;

import dev.nomt4j.overlay.internal.frozen.RangeJoin;
import dev.nomt4j.overlay.internal.layer.Blobs;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.page.TrieEdge;
import dev.nomt4j.trie.internal.page.TriePage;
import dev.nomt4j.trie.internal.page.TrieSource;
import dev.nomt4j.trie.internal.update.TrieUpdater;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The trie pages of a {@link LoggedState}, in bounded memory. Thread-safe.
 *
 * <p>The pages of a subtree follow from the changes below it, which are streamed through ordinary
 * updates in key order. As many of the top levels are kept as fit. A page further down is found by
 * deriving the smaller subtree that it lies in, in the same way.
 */
final class DerivedTrie {
  private static final byte[] DELETED = {};

  /** What a page takes beyond its bytes, and what a change takes while it is hashed. */
  private static final int PAGE_OVERHEAD_BYTES = 144;

  private static final int CHANGE_BYTES = 1024;
  private static final int MIN_BATCH_KEYS = 8;

  /** More than a subtree without a trie page can have keys. */
  private static final int RECENT_CHANGES = 256;

  private final LoggedChanges changes;
  private final StateView below;
  private final TrieUpdater updater;
  private final long shareBytes;
  private final Consumer<Root> rootCheck;

  private @Nullable Subtree whole;

  /** Other subtrees by the key of their top page, the one used last at the end. */
  private final Map<ByteBuffer, Subtree> recent = new LinkedHashMap<>(16, 1, true);

  private long recentBytes;

  DerivedTrie(
      LoggedChanges changes,
      StateView below,
      TrieUpdater updater,
      long capacityBytes,
      Consumer<Root> rootCheck) {
    this.changes = changes;
    this.below = below;
    this.updater = updater;
    this.rootCheck = rootCheck;
    // The whole trie's top, recent subtrees, the one being derived, and a batch.
    shareBytes = capacityBytes / 4;
  }

  synchronized long keysAdded() {
    return whole().keysAdded.sum();
  }

  /** Returns a page, which must not be changed, or null. */
  byte @Nullable [] page(byte[] key) {
    byte[] page = changedPage(key);
    return page == null
        ? below.get(Space.TRIE, key, below.hash(key))
        : page.length == 0 ? null : page;
  }

  private synchronized byte @Nullable [] changedPage(byte[] key) {
    Subtree subtree = whole();
    while (TriePage.level(key) >= subtree.endLevel) {
      subtree = subtree(TriePage.ancestor(key, subtree.endLevel));
    }
    return subtree.pages.get(ByteBuffer.wrap(key));
  }

  private Subtree whole() {
    if (whole == null) {
      Subtree derived = new Subtree(new byte[1]);
      rootCheck.accept(derived.root);
      whole = derived;
    }
    return whole;
  }

  private Subtree subtree(byte[] top) {
    Subtree subtree = recent.get(ByteBuffer.wrap(top));
    if (subtree == null) {
      subtree = new Subtree(top);
      recentBytes += subtree.sizeBytes;
      for (Iterator<Subtree> oldest = recent.values().iterator();
          recentBytes > shareBytes && oldest.hasNext();
          oldest.remove()) {
        recentBytes -= oldest.next().sizeBytes;
      }
      recent.put(ByteBuffer.wrap(top), subtree);
    }
    return subtree;
  }

  /** The changed pages of one subtree, from its top down to some level. */
  private final class Subtree {
    final Map<ByteBuffer, byte[]> pages = new HashMap<>();
    final LongAdder keysAdded = new LongAdder();
    int endLevel = TriePage.MAX_LEVELS;
    long sizeBytes = 2L * PAGE_OVERHEAD_BYTES;

    /** The root of the state below with this subtree's changes. */
    Root root = below.head().root();

    Subtree(byte[] top) {
      InclusiveRange range = TriePage.range(updater.scheme(), top);
      Progress progress = new Progress(range.first());
      LoggedChanges.Merge rest =
          changes.merge(Space.STATE, range.first(), PatchedLeaves.after(range.last()), false);
      while (rest.peek() != null) {
        Changes batch = nextBatch(rest);
        TrieUpdater.Result result =
            updater.update(batch, progress, (i, cell, at, length) -> keysAdded.decrement());
        root = result.root();
        progress.add(batch);
        for (int i = 0; i < result.pages().size(); i++) {
          byte[] key = result.pages().key(i);
          int from = result.pages().cellOffset(i);
          int length = result.pages().cellLength(i);
          byte[] page =
              length == Changes.ABSENT
                  ? DELETED
                  : Arrays.copyOfRange(result.pages().bytes(), from, from + length);
          progress.edge.put(key, page);
          keep(key, page, TriePage.level(top));
        }
      }
    }

    private Changes nextBatch(LoggedChanges.Merge rest) {
      Changes.Builder batch = new Changes.Builder(0, 0);
      long room = Math.max(MIN_BATCH_KEYS, shareBytes / CHANGE_BYTES);
      for (RecordCursor change; room-- > 0 && (change = rest.peek()) != null; rest.advance()) {
        byte[] cell = change.cell();
        batch.addForHashing(change.key(), cell);
        keysAdded.add(cell == null ? 0 : 1);
      }
      return batch.build();
    }

    private void keep(byte[] key, byte[] page, int topLevel) {
      int level = TriePage.level(key);
      if (level >= topLevel && level < endLevel) {
        sizeBytes += weigh(page) - weigh(pages.put(ByteBuffer.wrap(key), page));
      }
      while (sizeBytes > shareBytes && endLevel > topLevel + 1) {
        endLevel--;
        pages
            .entrySet()
            .removeIf(
                entry -> {
                  boolean goes = TriePage.level(entry.getKey().array()) == endLevel;
                  sizeBytes -= goes ? weigh(entry.getValue()) : 0;
                  return goes;
                });
      }
    }

    private static int weigh(byte @Nullable [] page) {
      return page == null ? 0 : page.length + PAGE_OVERHEAD_BYTES;
    }
  }

  /** The state below, with the changes of the batches so far. */
  private final class Progress implements TrieSource {
    final TrieEdge edge = new TrieEdge();
    private final byte[] start;
    private byte[] end;

    /** The last batches, which have all the changes from some key on. */
    private final List<SortedRun> recent = new ArrayList<>();

    private byte[] recentFrom = {};
    private int recentChanges;

    Progress(byte[] start) {
      this.start = start;
      end = start;
    }

    void add(Changes batch) {
      end = PatchedLeaves.after(batch.key(batch.size() - 1));
      recent.add(new SortedRun(Space.STATE, batch, new Blobs(null, Integer.MAX_VALUE)));
      recentChanges += batch.size();
      while (recentChanges - recent.get(0).changes().size() >= RECENT_CHANGES) {
        Changes oldest = recent.remove(0).changes();
        recentChanges -= oldest.size();
        recentFrom = PatchedLeaves.after(oldest.key(oldest.size() - 1));
      }
    }

    @Override
    public void triePages(KeyList keys, CellSink sink) {
      KeyList rest = new KeyList();
      IntArrayList places = new IntArrayList();
      for (int i = 0; i < keys.size(); i++) {
        byte[] page = edge.find(keys, i);
        if (page == null) {
          rest.add(keys.bytes(), keys.offset(i), keys.length(i));
          places.addInt(i);
        } else if (page.length > 0) {
          sink.accept(i, page, 0, page.length);
        }
      }
      below.triePages(
          rest, (i, page, at, length) -> sink.accept(places.getInt(i), page, at, length));
    }

    @Override
    public void leaves(KeyList lows, KeyList highs, LeafSink sink) {
      if (Arrays.compareUnsigned(lows.key(0), recentFrom) < 0) {
        // Opening every record again is dear, but only a range that has lost most of its keys
        // reaches back so far.
        PatchedLeaves.read(below, lows, highs, this::applied, sink);
      } else {
        LayeredLeaves layered = new LayeredLeaves(new RangeJoin(recent, lows, highs), sink);
        below.leaves(lows, highs, layered);
        layered.finish();
      }
    }

    /** A range has a key of the next batch in it, so it reaches past the end. */
    private LoggedChanges.@Nullable Merge applied(byte[] low, byte[] unusedHigh) {
      byte[] from = Arrays.compareUnsigned(low, start) < 0 ? start : low;
      return Arrays.compareUnsigned(from, end) < 0
          ? changes.merge(Space.STATE, from, end, false)
          : null;
    }
  }
}
