package dev.nomt4j.overlay.internal.frozen;

import dev.nomt4j.overlay.internal.layer.KeySort;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.keys.LoadSink;
import java.util.Arrays;
import java.util.List;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.LongArrayList;

/**
 * The newest state changes of a chain that fall in any of a batch of ranges, in key order.
 *
 * <p>Each layer is joined with the whole batch in one pass through a {@link RangeFilter}, so the
 * cost of a deep chain is a short sequential read per layer and not a search per layer and range.
 */
public final class RangeJoin {
  /** With more changes than this for each range, a layer is searched rather than read through. */
  private static final int MAX_SCANNED_PER_RANGE = 32;

  private static final int TOUCH_HITS = 256;

  private final KeyList lows;
  private final Changes[] layers;
  private final RangeFilter ranges;

  // The changes that were found, in the order of finding: newer layers first.
  private final IntArrayList places = new IntArrayList();
  private final IntArrayList indexes = new IntArrayList();
  private final IntArrayList hitRanges = new IntArrayList();
  private final LongArrayList words = new LongArrayList();

  private final int[] order;
  private int size;

  /**
   * Takes runs, oldest first, and one or more ranges that ascend, do not overlap, and include both
   * their ends.
   */
  public RangeJoin(List<SortedRun> runs, KeyList lows, KeyList highs) {
    this.lows = lows;
    layers = new Changes[runs.size()];
    Arrays.setAll(layers, place -> runs.get(place).changes());
    ranges = new RangeFilter(lows, highs);
    int[] starts = ranges.starts(layers);
    int[] ends = ranges.ends(layers);
    for (int place = layers.length - 1; place >= 0; place--) {
      if (ends[place] - starts[place] > (long) MAX_SCANNED_PER_RANGE * lows.size()) {
        search(place, ends[place]);
      } else if (starts[place] < ends[place]) {
        scan(place, starts[place], ends[place]);
      }
    }
    order = hitsByRange();
    keepNewest();
  }

  /** Returns the range of the i-th change, or -1 past the last. */
  public int range(int i) {
    return i < size ? hitRanges.getInt(order[i]) : -1;
  }

  public Changes changes(int i) {
    return layers[places.getInt(order[i])];
  }

  public int index(int i) {
    return indexes.getInt(order[i]);
  }

  private void scan(int place, int from, int to) {
    Changes changes = layers[place];
    int candidates = ranges.select(changes, from, to);
    int range = 0;
    for (int i = 0; i < candidates; i++) {
      int index = ranges.selected(i);
      long word = ranges.word(changes, index);
      range = Math.max(range, ranges.firstNear(word));
      while (range < lows.size() && ranges.isAfter(changes, index, word, range)) {
        range++;
      }
      if (range < lows.size() && !ranges.isBefore(changes, index, word, range)) {
        addHit(place, index, range, word);
      }
    }
  }

  private void search(int place, int end) {
    Changes changes = layers[place];
    for (int range = 0; range < lows.size(); range++) {
      int index = changes.lowerBound(lows.bytes(), lows.offset(range), lows.length(range));
      for (; index < end; index++) {
        long word = ranges.word(changes, index);
        if (ranges.isAfter(changes, index, word, range)) {
          break;
        }
        addHit(place, index, range, word);
      }
    }
  }

  private void addHit(int place, int index, int range, long word) {
    if (words.size() == 1 << KeySort.NUMBER_BITS) {
      throw new IllegalStateException("the ranges cover too many waiting changes");
    }
    places.addInt(place);
    indexes.addInt(index);
    hitRanges.addInt(range);
    words.addLong(word);
  }

  /** Returns the hits' numbers, grouped by range and otherwise in order. */
  private int[] hitsByRange() {
    int[] starts = new int[lows.size() + 1];
    for (int hit = 0; hit < words.size(); hit++) {
      starts[hitRanges.getInt(hit) + 1]++;
    }
    for (int range = 1; range < lows.size(); range++) {
      starts[range] += starts[range - 1];
    }
    int[] numbers = new int[words.size()];
    for (int hit = 0; hit < words.size(); hit++) {
      numbers[starts[hitRanges.getInt(hit)]++] = hit;
    }
    return numbers;
  }

  /** Sorts each range's hits. The sort is stable, so of equal keys the newest comes first. */
  private void keepNewest() {
    HitKeys keys = new HitKeys();
    int touched = 0;
    for (int from = 0; from < words.size(); ) {
      int to = from + 1;
      while (to < words.size() && hitRanges.getInt(order[to]) == hitRanges.getInt(order[from])) {
        to++;
      }
      if (from >= touched) {
        touched = Math.min(words.size(), from + TOUCH_HITS);
        touch(from, touched);
      }
      KeySort.sort(keys, order, from, to);
      for (int i = from; i < to; i++) {
        if (i == from || keys.compare(order[size - 1], order[i]) != 0) {
          order[size++] = order[i];
        }
      }
      from = to;
    }
  }

  private void touch(int from, int to) {
    long sum = 0;
    for (int i = from; i < to; i++) {
      sum += changes(i).touch(index(i));
    }
    LoadSink.use(sum);
  }

  private final class HitKeys implements KeySort.Keys {
    @Override
    public int compare(int a, int b) {
      int byWord = Long.compare(words.getLong(a), words.getLong(b));
      return byWord != 0 ? byWord : KeySort.Keys.super.compare(a, b);
    }

    @Override
    public byte[] bytes(int hit) {
      return layers[places.getInt(hit)].bytes();
    }

    @Override
    public int offset(int hit) {
      return layers[places.getInt(hit)].keyOffset(indexes.getInt(hit));
    }

    @Override
    public int length(int hit) {
      return layers[places.getInt(hit)].keyLength(indexes.getInt(hit));
    }
  }
}
