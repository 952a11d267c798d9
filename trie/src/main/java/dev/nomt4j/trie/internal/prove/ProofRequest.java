package dev.nomt4j.trie.internal.prove;

import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.verify.ProofOutput;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The keys and ranges to prove, in any order and with any repeats. Not thread-safe. */
public final class ProofRequest {
  private static final int FIRST_SWEEP_KEYS = 1 << 16;
  private static final int FIRST_SWEEP_RANGES = 1 << 8;

  final Scheme scheme;
  private List<InclusiveRange> ranges = new ArrayList<>();
  private KeyList keys = new KeyList();
  private int sweepAtKeys = FIRST_SWEEP_KEYS;
  private int sweepAtRanges = FIRST_SWEEP_RANGES;

  public ProofRequest(Scheme scheme) {
    this.scheme = scheme;
  }

  /** Adds a copy of a key. */
  public ProofRequest key(byte[] key) {
    Bits.checkKey(scheme, key);
    keys.add(key, 0, key.length);
    if (keys.size() >= sweepAtKeys) {
      dropRepeats();
    }
    return this;
  }

  /** Keeps memory in proportion to the different keys, however often each is read. */
  private void dropRepeats() {
    int[] order = keys.sortedOrder();
    KeyList distinct = new KeyList();
    for (int i = 0; i < order.length; i++) {
      if (i == 0 || keys.compare(order[i - 1], order[i]) != 0) {
        distinct.add(keys.bytes(), keys.offset(order[i]), scheme.keyLength());
      }
    }
    keys = distinct;
    sweepAtKeys = Math.max(FIRST_SWEEP_KEYS, 2 * keys.size());
    ProofOutput.checkSize((long) keys.size() * scheme.keyLength());
  }

  KeyList keys() {
    return keys;
  }

  /** Adds a range, unless it is null for having no keys. */
  public ProofRequest range(@Nullable InclusiveRange range) {
    if (range != null) {
      ranges.add(range);
    }
    if (ranges.size() >= sweepAtRanges) {
      ranges = mergedRanges();
      sweepAtRanges = Math.max(FIRST_SWEEP_RANGES, 2 * ranges.size());
    }
    return this;
  }

  /** Returns the ranges in order, joined where they overlap or touch. */
  List<InclusiveRange> mergedRanges() {
    ranges.sort((a, b) -> Arrays.compareUnsigned(a.first(), b.first()));
    List<InclusiveRange> merged = new ArrayList<>();
    for (InclusiveRange range : ranges) {
      int last = merged.size() - 1;
      if (last < 0 || merged.get(last).endsWellBefore(range)) {
        merged.add(range);
      } else if (!merged.get(last).contains(range.last())) {
        merged.set(last, new InclusiveRange(merged.get(last).first(), range.last()));
      }
    }
    return merged;
  }
}
