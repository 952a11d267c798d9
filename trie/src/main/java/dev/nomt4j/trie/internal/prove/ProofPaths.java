package dev.nomt4j.trie.internal.prove;

import dev.nomt4j.trie.KeyValue;
import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.keys.KeyList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The <em>anchors</em>, or keys whose paths a proof follows, in order: those read, those written,
 * and the two ends of each range. What lies between two anchors is either all in a range, or all
 * outside.
 */
final class ProofPaths {
  private static final int READ = 1;
  private static final int DELETED = 2;
  private static final int STARTS_RANGE = 4;
  private static final int ENDS_RANGE = 8;
  private static final int IN_RANGE = 16;
  private static final int FOUND = 32;

  final Changes keys;
  final List<InclusiveRange> ranges;
  private final int keyLength;
  private final byte[] flags;
  private final int[] deletesBefore;

  ProofPaths(ProofRequest request, List<KeyValue> writes) {
    keyLength = request.scheme.keyLength();
    ranges = request.mergedRanges();
    KeyList all = new KeyList();
    byte[] roles = collect(request.keys(), writes, all);
    flags = new byte[roles.length];
    keys = mergeRepeats(all, roles);
    deletesBefore = new int[keys.size() + 1];
    boolean inRange = false;
    for (int i = 0; i < keys.size(); i++) {
      inRange |= has(i, STARTS_RANGE);
      flags[i] |= (byte) (inRange ? IN_RANGE : 0);
      inRange &= !has(i, ENDS_RANGE);
      deletesBefore[i + 1] = deletesBefore[i] + (has(i, DELETED) ? 1 : 0);
    }
  }

  private byte[] collect(KeyList reads, List<KeyValue> writes, KeyList all) {
    byte[] roles = new byte[reads.size() + writes.size() + 2 * ranges.size()];
    for (int i = 0; i < reads.size(); i++) {
      roles[all.size()] = READ;
      all.add(reads.bytes(), reads.offset(i), keyLength);
    }
    for (KeyValue write : writes) {
      roles[all.size()] = (byte) (write.value() == null ? DELETED : 0);
      all.add(write.key(), 0, keyLength);
    }
    for (InclusiveRange range : ranges) {
      roles[all.size()] = STARTS_RANGE;
      all.add(range.first(), 0, keyLength);
      roles[all.size()] = ENDS_RANGE;
      all.add(range.last(), 0, keyLength);
    }
    return roles;
  }

  private Changes mergeRepeats(KeyList all, byte[] roles) {
    Changes.Builder merged =
        new Changes.Builder(
            all.size(), all.size() * Changes.Builder.entryBytes(keyLength, 0, false));
    int[] order = all.sortedOrder();
    int count = 0;
    for (int i = 0; i < order.length; i++) {
      if (i == 0 || all.compare(order[i - 1], order[i]) != 0) {
        merged.add(all.bytes(), all.offset(order[i]), keyLength, roles, 0, 0);
        count++;
      }
      flags[count - 1] |= roles[order[i]];
    }
    return merged.build();
  }

  /** Returns the first of some anchors, which agree above {@code depth}, that goes right there. */
  int split(int from, int to, int depth) {
    if (to - from == 1) {
      return to - Bits.get(keys.bytes(), keys.keyOffset(from), depth);
    }
    return Bits.split(from, to, index -> Bits.get(keys.bytes(), keys.keyOffset(index), depth));
  }

  /** Returns whether the keys between an anchor and the one before it are in a range. */
  boolean inRangeBefore(int index) {
    return index > 0 && has(index - 1, IN_RANGE) && !has(index - 1, ENDS_RANGE);
  }

  int deletes(int from, int to) {
    return deletesBefore[to] - deletesBefore[from];
  }

  /** Returns whether a leaf, on whose path the given anchors end, is deleted. */
  boolean deletes(int from, int to, byte[] bytes, int keyOffset) {
    int index = find(from, to, bytes, keyOffset);
    return index >= 0 && has(index, DELETED);
  }

  /**
   * Notes a leaf on whose path the given anchors end, and returns whether its value is asked for.
   * Threads may call this at once for different anchors.
   */
  boolean claim(int from, int to, byte[] bytes, int keyOffset) {
    int index = find(from, to, bytes, keyOffset);
    if (index < 0) {
      return inRangeBefore(~index);
    }
    flags[index] |= FOUND;
    return has(index, READ | IN_RANGE);
  }

  /** Returns the keys that were read outside all ranges, and that no leaf has claimed. */
  List<byte[]> absentKeys() {
    List<byte[]> absent = new ArrayList<>();
    for (int i = 0; i < keys.size(); i++) {
      if (has(i, READ) && !has(i, IN_RANGE | FOUND)) {
        absent.add(keys.key(i));
      }
    }
    return absent;
  }

  private int find(int from, int to, byte[] bytes, int keyOffset) {
    for (int index = from; index < to; index++) {
      int at = keys.keyOffset(index);
      int order =
          Arrays.compareUnsigned(
              keys.bytes(), at, at + keyLength, bytes, keyOffset, keyOffset + keyLength);
      if (order >= 0) {
        return order == 0 ? index : ~index;
      }
    }
    return ~to;
  }

  private boolean has(int index, int anyOf) {
    return (flags[index] & anyOf) != 0;
  }
}
