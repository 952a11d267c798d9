package dev.nomt4j.overlay.internal.live;

import dev.nomt4j.overlay.internal.layer.EmptyRange;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Ranges of keys in which scans have found only deletes, so that later scans can leap over them.
 * Each includes its low bound and not its high one, and no two touch. It is only a cache.
 */
final class Gaps {
  /** A gap has been empty in every version of the space from {@code since} on. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Gap(byte[] high, long since) {}

  /** Each session starts with so many of its parent's, at most. */
  private static final int MAX_PASSED_ON = 64;

  private final NavigableMap<byte[], Gap> byLow = new TreeMap<>(Arrays::compareUnsigned);

  int count() {
    return byLow.size();
  }

  void clear() {
    byLow.clear();
  }

  /**
   * Returns how far a scan of some version may leap from a bound: if not at all, the same array.
   */
  byte[] leap(byte[] bound, boolean reverse, long version) {
    Map.Entry<byte[], Gap> near = reverse ? byLow.lowerEntry(bound) : byLow.floorEntry(bound);
    if (near == null || near.getValue().since() > version) {
      return bound;
    }
    int order = Arrays.compareUnsigned(bound, near.getValue().high());
    if (reverse) {
      return order <= 0 ? near.getKey() : bound;
    }
    return order < 0 ? near.getValue().high() : bound;
  }

  /** Adds a range, and takes over its bounds. */
  void add(byte[] low, byte[] high, long since) {
    byte[] start = low;
    Gap joined = new Gap(high, since);
    for (Map.Entry<byte[], Gap> near = byLow.floorEntry(high);
        near != null && Arrays.compareUnsigned(near.getValue().high(), low) >= 0;
        near = byLow.floorEntry(high)) {
      Gap gap = byLow.remove(near.getKey());
      start = Arrays.compareUnsigned(near.getKey(), start) < 0 ? near.getKey() : start;
      byte[] end = Arrays.compareUnsigned(gap.high(), high) > 0 ? gap.high() : joined.high();
      joined = new Gap(end, Math.max(gap.since(), joined.since()));
    }
    byLow.put(start, joined);
  }

  /** Adds the gaps that were found last to a list, for the sessions that build on this one. */
  void passOn(Space space, List<EmptyRange> ranges) {
    if (!byLow.isEmpty()) {
      byLow.entrySet().stream()
          .sorted(Comparator.comparingLong(gap -> -gap.getValue().since()))
          .limit(MAX_PASSED_ON)
          .forEach(gap -> ranges.add(new EmptyRange(space, gap.getKey(), gap.getValue().high())));
    }
  }

  /** Takes out a key that may have a value again. */
  void split(byte[] key) {
    Map.Entry<byte[], Gap> near = byLow.floorEntry(key);
    if (near == null || Arrays.compareUnsigned(key, near.getValue().high()) >= 0) {
      return;
    }
    Gap gap = byLow.remove(near.getKey());
    if (!Arrays.equals(near.getKey(), key)) {
      byLow.put(near.getKey(), new Gap(key.clone(), gap.since()));
    }
    byte[] next = Arrays.copyOf(key, key.length + 1);
    if (!Arrays.equals(next, gap.high())) {
      byLow.put(next, gap);
    }
  }
}
