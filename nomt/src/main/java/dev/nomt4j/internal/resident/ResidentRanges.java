package dev.nomt4j.internal.resident;

import dev.nomt4j.overlay.internal.frozen.Chain;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.keys.LoadSink;
import dev.nomt4j.trie.internal.page.TriePage;
import dev.nomt4j.trie.internal.page.TrieSource;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.LongArrayList;

/** One thread's batch of ranges, with the buckets of those that are wholly resident. */
public final class ResidentRanges {
  /** A wider range is quicker to read from the tree. */
  private static final int MAX_BUCKETS = 128;

  private final BucketDirectory directory;
  private final Slabs slabs;
  private final int keyLength;
  private final KeyList lows;
  private final KeyList highs;
  private final Chain reader;

  /** The buckets of all ranges, in order, and where those of each range end. */
  private final LongArrayList addresses;

  private final IntArrayList prefixes;
  private final int[] ends;
  private final boolean[] resident;
  private byte[] copy = new byte[1024];

  ResidentRanges(
      ResidentHead.Buckets buckets, int keyLength, KeyList lows, KeyList highs, Chain reader) {
    directory = buckets.directory();
    slabs = buckets.slabs();
    this.keyLength = keyLength;
    this.lows = lows;
    this.highs = highs;
    this.reader = reader;
    addresses = new LongArrayList(lows.size(), 0);
    prefixes = new IntArrayList(lows.size(), -1);
    ends = new int[lows.size() + 1];
    resident = new boolean[lows.size()];
    // A stage at a time, so that the misses overlap.
    long sum = 0;
    for (int range = 0; range < lows.size(); range++) {
      sum += directory.touch(lows.bytes(), lows.offset(range));
    }
    for (int range = 0; range < lows.size(); range++) {
      resident[range] = gather(range);
      ends[range + 1] = addresses.size();
    }
    for (int i = 0; i < addresses.size(); i++) {
      byte[] bytes = slabs.bytes(addresses.getLong(i));
      sum += bytes == null ? 0 : Slabs.touch(bytes, addresses.getLong(i));
    }
    LoadSink.use(sum);
    for (int range = 0; range < lows.size(); range++) {
      resident[range] = resident[range] && suits(range);
    }
  }

  public boolean has(int range) {
    return resident[range];
  }

  /**
   * Passes on a range's entries, unless a commit has just overtaken the reader, and tells if it
   * has.
   */
  public boolean read(int range, TrieSource.LeafSink sink) {
    int length = 0;
    for (int i = ends[range]; i < ends[range + 1]; i++) {
      byte[] bytes = slabs.bytes(addresses.getLong(i));
      if (bytes == null) {
        return false;
      }
      int base = Slabs.offset(addresses.getLong(i));
      int more = Bucket.length(bytes, base);
      if (length + more > copy.length) {
        copy = Arrays.copyOf(copy, 2 * (length + more));
      }
      System.arraycopy(bytes, base, copy, length, more);
      length += more;
      VarHandle.acquireFence();
      if (!reader.includes(Bucket.stamp(bytes, base))) {
        return false;
      }
    }
    long low = Changes.sortWord(lows.bytes(), lows.offset(range), keyLength);
    long high = Changes.sortWord(highs.bytes(), highs.offset(range), keyLength);
    for (int base = 0; base < length; base += Bucket.length(copy, base)) {
      for (int index = 0, count = Bucket.count(copy, base); index < count; index++) {
        int key = Bucket.entry(copy, base, index);
        long word = Changes.sortWord(copy, key, keyLength);
        if ((word > low || (word == low && compare(key, lows, range) >= 0))
            && (word < high || (word == high && compare(key, highs, range) <= 0))) {
          sink.accept(range, copy, key, Bucket.cellLength(copy, base, index, keyLength));
        }
      }
    }
    return true;
  }

  private int compare(int key, KeyList bounds, int range) {
    return Arrays.compareUnsigned(
        copy,
        key,
        key + keyLength,
        bounds.bytes(),
        bounds.offset(range),
        bounds.offset(range) + keyLength);
  }

  private boolean gather(int range) {
    int first = directory.prefix(lows.bytes(), lows.offset(range));
    int last = directory.prefix(highs.bytes(), highs.offset(range));
    boolean whole = last - first < MAX_BUCKETS;
    for (int prefix = first; whole && prefix <= last; prefix++) {
      whole =
          gather(
              range,
              prefix,
              directory.topSlot(prefix),
              directory.topBits,
              prefix == first,
              prefix == last);
    }
    return whole;
  }

  /** Notes the buckets under a slot. On the path of a bound, those beyond it are left out. */
  private boolean gather(
      int range, int prefix, int slot, int depth, boolean onLow, boolean onHigh) {
    long word = directory.get(slot);
    if (!BucketDirectory.isNode(word)) {
      if (!BucketDirectory.isBucket(word) || addresses.size() - ends[range] == MAX_BUCKETS) {
        return false;
      }
      addresses.addLong(word);
      prefixes.addInt(prefix);
      return true;
    }
    int first = onLow ? TriePage.child(lows.bytes(), lows.offset(range), depth / TriePage.BITS) : 0;
    int last =
        onHigh
            ? TriePage.child(highs.bytes(), highs.offset(range), depth / TriePage.BITS)
            : TriePage.CHILDREN - 1;
    boolean whole = BucketDirectory.owner(word) == prefix;
    for (int child = first; whole && child <= last; child++) {
      whole =
          gather(
              range,
              prefix,
              BucketDirectory.child(word, child),
              depth + TriePage.BITS,
              onLow && child == first,
              onHigh && child == last);
    }
    return whole;
  }

  private boolean suits(int range) {
    for (int i = ends[range]; i < ends[range + 1]; i++) {
      byte[] bytes = slabs.bytes(addresses.getLong(i));
      int base = Slabs.offset(addresses.getLong(i));
      if (bytes == null
          || Bucket.prefix(bytes, base) != prefixes.getInt(i)
          || !reader.includes(Bucket.stamp(bytes, base))) {
        return false;
      }
    }
    return true;
  }
}
