package dev.nomt4j.trie.internal.prove;

import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.Cell;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.page.TriePage;
import dev.nomt4j.trie.internal.page.TrieSource;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what a witness reads through {@link #recorder}, for the update that follows and needs the
 * same pages and leaves. A batch with any key that was not kept goes to the real source.
 * Thread-safe.
 */
public final class RecordedTrieSource implements TrieSource {
  private static final int NONE = -1;

  private final TrieSource source;
  private final int keyLength;
  private final AtomicLong spareBytes;

  // Batches by their first key.
  private final NavigableMap<byte[], Batch> pages = newIndex();
  private final NavigableMap<byte[], Batch> leaves = newIndex();

  /** Keeps batches until they have taken about so many bytes. */
  public RecordedTrieSource(Scheme scheme, TrieSource source, long budgetBytes) {
    this.source = source;
    this.keyLength = scheme.keyLength();
    this.spareBytes = new AtomicLong(budgetBytes);
  }

  private static NavigableMap<byte[], Batch> newIndex() {
    return new ConcurrentSkipListMap<>(Arrays::compareUnsigned);
  }

  /** Returns the real source, with its answers being kept. */
  public TrieSource recorder() {
    return new Recorder();
  }

  @Override
  public void triePages(KeyList keys, CellSink sink) {
    if (!replay(pages, keys, keys, sink)) {
      source.triePages(keys, sink);
    }
  }

  @Override
  public void leaves(KeyList lows, KeyList highs, LeafSink sink) {
    if (!replay(leaves, lows, highs, sink::accept)) {
      source.leaves(lows, highs, sink);
    }
  }

  private static boolean replay(
      NavigableMap<byte[], Batch> kept, KeyList lows, KeyList highs, CellSink sink) {
    Batch[] batches = new Batch[lows.size()];
    int[] places = new int[lows.size()];
    for (int i = 0; i < places.length; i++) {
      Batch batch = i == 0 ? null : batches[i - 1];
      int place = batch == null ? NONE : batch.find(places[i - 1] + 1, lows, highs, i);
      if (place == NONE) {
        batch = floor(kept, lows.key(i));
        place = batch == null ? NONE : batch.find(0, lows, highs, i);
      }
      if (batch == null || place == NONE) {
        return false;
      }
      batches[i] = batch;
      places[i] = place;
    }
    for (int i = 0; i < places.length; i++) {
      batches[i].replay(places[i], i, sink);
    }
    return true;
  }

  private static @Nullable Batch floor(NavigableMap<byte[], Batch> kept, byte[] key) {
    Map.Entry<byte[], Batch> entry = kept.floorEntry(key);
    return entry == null ? null : entry.getValue();
  }

  private final class Recorder implements TrieSource {
    @Override
    public void triePages(KeyList keys, CellSink sink) {
      if (!keeps(keys)) {
        source.triePages(keys, sink);
        return;
      }
      Batch batch = new Batch(keys, keys);
      source.triePages(
          keys,
          (index, bytes, offset, length) -> {
            batch.add(index, bytes, offset, length, length);
            sink.accept(index, bytes, offset, length);
          });
      keep(pages, batch);
    }

    @Override
    public void leaves(KeyList lows, KeyList highs, LeafSink sink) {
      if (!keeps(lows)) {
        source.leaves(lows, highs, sink);
        return;
      }
      Batch batch = new Batch(lows, highs);
      source.leaves(
          lows,
          highs,
          (range, bytes, key, length) -> {
            int readable = length > Cell.MAX_BARE_BYTES ? Cell.HASH_BYTES : length;
            batch.add(range, bytes, key, keyLength + readable, length);
            sink.accept(range, bytes, key, length);
          });
      keep(leaves, batch);
    }

    private boolean keeps(KeyList keys) {
      return keys.size() > 0 && spareBytes.get() > 0;
    }

    private void keep(NavigableMap<byte[], Batch> kept, Batch batch) {
      if (!batch.overflowed) {
        spareBytes.addAndGet(-batch.bytes.length);
        kept.put(batch.lows.key(0), batch);
      }
    }
  }

  /** One call's keys or ranges, and the items that answered each. */
  private static final class Batch {
    private static final int EXPECTED_BYTES = 384;
    private static final int EXPECTED_ITEM_INTS = 20;

    final KeyList lows;
    byte[] bytes;

    /** Whether a range held more than any subtree without a page, so that no update reads it. */
    boolean overflowed;

    private final KeyList highs;
    private final int[] firstItems;
    private final int[] itemCounts;

    /** For each item, its offset and the length that came with it. */
    private int[] items;

    private int itemInts;
    private int usedBytes;

    Batch(KeyList lows, KeyList highs) {
      boolean ofPages = lows == highs;
      this.lows = lows.copy();
      this.highs = ofPages ? this.lows : highs.copy();
      firstItems = new int[lows.size()];
      itemCounts = new int[lows.size()];
      bytes = new byte[lows.size() * (ofPages ? TriePage.MAX_BYTES : EXPECTED_BYTES)];
      items = new int[lows.size() * (ofPages ? 2 : EXPECTED_ITEM_INTS)];
    }

    void add(int place, byte[] from, int offset, int keptBytes, int length) {
      overflowed |= itemCounts[place] == TriePage.MAX_THRESHOLD;
      if (overflowed) {
        return;
      }
      if (usedBytes + keptBytes > bytes.length) {
        bytes = Arrays.copyOf(bytes, 2 * (usedBytes + keptBytes));
      }
      if (itemInts == items.length) {
        items = Arrays.copyOf(items, 2 * itemInts);
      }
      if (itemCounts[place]++ == 0) {
        firstItems[place] = itemInts;
      }
      System.arraycopy(from, offset, bytes, usedBytes, keptBytes);
      items[itemInts++] = usedBytes;
      items[itemInts++] = length;
      usedBytes += keptBytes;
    }

    /** Returns the place, from {@code start} on, of the same range as another list's, or NONE. */
    int find(int start, KeyList otherLows, KeyList otherHighs, int index) {
      for (int place = start; place < lows.size(); place++) {
        int order = lows.compare(place, otherLows, index);
        if (order >= 0) {
          return order == 0 && highs.compare(place, otherHighs, index) == 0 ? place : NONE;
        }
      }
      return NONE;
    }

    void replay(int place, int index, CellSink sink) {
      int end = firstItems[place] + 2 * itemCounts[place];
      for (int at = firstItems[place]; at < end; at += 2) {
        sink.accept(index, bytes, items[at], items[at + 1]);
      }
    }
  }
}
