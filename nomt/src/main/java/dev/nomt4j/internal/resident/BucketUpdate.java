package dev.nomt4j.internal.resident;

import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.LoadSink;
import java.lang.invoke.VarHandle;

/** Applies a commit's changes to the buckets that they fall in. */
final class BucketUpdate {
  private static final int BATCH = 64;

  private final BucketDirectory directory;
  private final Slabs slabs;
  private final int keyLength;
  private final Changes changes;
  private final long sequence;
  private final long[] places = new long[BATCH];
  private final Bucket.Builder rebuilt;

  BucketUpdate(ResidentHead.Buckets buckets, int keyLength, Changes changes, long sequence) {
    directory = buckets.directory();
    slabs = buckets.slabs();
    this.keyLength = keyLength;
    this.changes = changes;
    this.sequence = sequence;
    rebuilt = new Bucket.Builder(keyLength);
  }

  void apply(int from, int to) {
    for (int first = from; first < to; first += BATCH) {
      int end = Math.min(to, first + BATCH);
      locate(first, end);
      for (int index = first; index < end; ) {
        int next = index + 1;
        while (next < end
            && places[next - first] == places[index - first]
            && prefix(next) == prefix(index)) {
          next++;
        }
        if (places[index - first] != BucketDirectory.NO_PLACE) {
          applyTo(BucketDirectory.slot(places[index - first]), index, next);
        }
        index = next;
      }
    }
  }

  /** Finds and loads a batch's buckets, a stage at a time, so that the misses overlap. */
  private void locate(int first, int end) {
    long sum = 0;
    for (int index = first; index < end; index++) {
      sum += directory.touch(changes.bytes(), changes.keyOffset(index));
    }
    for (int index = first; index < end; index++) {
      places[index - first] = directory.locate(changes.bytes(), changes.keyOffset(index));
    }
    for (int i = 0; i < end - first; i++) {
      long address =
          places[i] == BucketDirectory.NO_PLACE
              ? 0
              : directory.get(BucketDirectory.slot(places[i]));
      byte[] bytes = BucketDirectory.isBucket(address) ? slabs.bytes(address) : null;
      sum += bytes == null ? 0 : Slabs.touch(bytes, address);
    }
    LoadSink.use(sum);
  }

  /** Whatever replaces the slot's word from here on has been checked against this commit. */
  private void applyTo(int slot, int from, int to) {
    long address = directory.get(slot);
    while (address >= BucketDirectory.PENDING && !BucketDirectory.isNode(address)) {
      address = directory.replace(slot, address, 0) ? 0 : directory.get(slot);
    }
    byte[] bytes = BucketDirectory.isBucket(address) ? slabs.bytes(address) : null;
    int base = Slabs.offset(address);
    if (bytes == null
        || Bucket.prefix(bytes, base) != prefix(from)
        || Bucket.stamp(bytes, base) == Bucket.STAND_IN) {
      return;
    }
    int index = from;
    while (index < to && overwrite(bytes, base, index)) {
      index++;
    }
    if (index < to) {
      slabs.discard(address, Bucket.length(bytes, base));
      directory.replace(slot, address, rebuild(bytes, base, index, to));
    }
  }

  /** Makes a change in place, if that moves nothing. */
  private boolean overwrite(byte[] bytes, int base, int index) {
    int found = Bucket.find(bytes, base, changes.bytes(), changes.keyOffset(index), keyLength);
    int length = changes.cellLength(index);
    if (found < 0 || Bucket.cellLength(bytes, base, found, keyLength) != length) {
      return found < 0 && length == Changes.ABSENT;
    }
    boolean inline = Bucket.isInline(bytes, base, found);
    if (inline && changes.isBlob(index)) {
      return false;
    }
    Bucket.setStamp(bytes, base, sequence);
    VarHandle.storeStoreFence();
    System.arraycopy(
        changes.bytes(),
        changes.cellOffset(index),
        bytes,
        Bucket.entry(bytes, base, found) + keyLength,
        inline ? length : Changes.LEAD_BYTES);
    return true;
  }

  /**
   * Returns the address of a copy with some changes, or none if there is no room or it is too
   * large.
   */
  private long rebuild(byte[] bytes, int base, int from, int to) {
    rebuilt.clear();
    int next = from;
    for (int old = 0; old < Bucket.count(bytes, base); old++) {
      int key = Bucket.entry(bytes, base, old);
      long sortWord = Changes.sortWord(bytes, key, keyLength);
      int order = 1;
      while (next < to && (order = changes.compare(next, sortWord, bytes, key, keyLength)) <= 0) {
        rebuilt.add(changes, next++);
        if (order == 0) {
          break;
        }
      }
      if (order != 0) {
        rebuilt.add(
            bytes,
            key,
            Bucket.cellLength(bytes, base, old, keyLength),
            Bucket.isInline(bytes, base, old));
      }
    }
    while (next < to) {
      rebuilt.add(changes, next++);
    }
    long address =
        rebuilt.size() > Bucket.MAX_ENTRIES
            ? Slabs.NONE
            : slabs.allocate(rebuilt.length(0, rebuilt.size()), true);
    byte[] out = slabs.bytes(address);
    if (out == null) {
      return Slabs.NONE;
    }
    rebuilt.write(0, rebuilt.size(), prefix(from), sequence, out, Slabs.offset(address));
    return address;
  }

  private int prefix(int index) {
    return directory.prefix(changes.bytes(), changes.keyOffset(index));
  }
}
