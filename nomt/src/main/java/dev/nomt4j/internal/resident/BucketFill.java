package dev.nomt4j.internal.resident;

import dev.nomt4j.trie.internal.page.TriePage;
import java.util.Arrays;

/** One reader's adding of buckets, all as of one commit. */
public final class BucketFill {
  /** The most entries of eight neighbouring buckets. */
  private static final int MAX_GROUP_ENTRIES = TriePage.CHILDREN * Bucket.MAX_ENTRIES;

  private final ResidentHead head;
  private final BucketDirectory directory;
  private final Slabs slabs;
  private final long sequence;
  private final boolean inGroups;

  BucketFill(ResidentHead head, ResidentHead.Buckets buckets, long sequence) {
    this.head = head;
    this.sequence = sequence;
    directory = buckets.directory();
    slabs = buckets.slabs();
    // While the whole state may fit, a leaf's other buckets will be wanted too.
    inGroups = !directory.sharesSlots() && !slabs.lacksRoom();
  }

  /** Returns the commit whose state must be supplied. */
  public long sequence() {
    return sequence;
  }

  /** Tells whether a later commit has begun, after which no bucket of this fill is kept. */
  public boolean isOvertaken() {
    return head.applied() != sequence;
  }

  /** Tells whether the whole state may still fit, and so a leaf that is read be wanted again. */
  public boolean hasRoom() {
    return inGroups;
  }

  public Bucket.Builder newBuilder() {
    return new Bucket.Builder(head.keyLength);
  }

  /**
   * Returns how many of its leading bits a key shares with those to load for it, or -1 if it has no
   * place.
   */
  public int depthFor(byte[] key, int offset, boolean alone) {
    long place = directory.locate(key, offset);
    int depth = BucketDirectory.depth(place);
    return place == BucketDirectory.NO_PLACE
        ? -1
        : inGroups && !alone && depth > 0 ? depth - TriePage.BITS : depth;
  }

  /**
   * Returns how many entries of such a subtree are of any use. One more shows that there are too
   * many.
   */
  public int limit(boolean alone) {
    return inGroups && !alone ? MAX_GROUP_ENTRIES : Bucket.MAX_ENTRIES;
  }

  /**
   * Takes the entries of the subtree at a depth on a key's path, as far as the limit.
   *
   * @param whole whether those are all
   * @return false if the directory could not follow, so that trying again is of no use
   */
  public boolean accept(byte[] key, int offset, int depth, Bucket.Builder entries, boolean whole) {
    byte[] path = Arrays.copyOfRange(key, offset, offset + head.keyLength);
    if (whole) {
      place(path, depth, entries, 0, entries.size());
      return true;
    }
    // For as long as these entries go the key's way, they show that its subtree is too large.
    for (int bits = depth; splitAt(path, bits, entries); bits += TriePage.BITS) {
      int child = TriePage.child(path, 0, bits / TriePage.BITS);
      if (entries.child(0, bits) != child || entries.child(entries.size() - 1, bits) != child) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether the directory now leads below some depth on a path. */
  private boolean splitAt(byte[] path, int depth, Bucket.Builder entries) {
    long place = directory.locate(path, 0);
    return place != BucketDirectory.NO_PLACE
        && (BucketDirectory.depth(place) > depth
            || split(BucketDirectory.slot(place), directory.prefix(path, 0), entries));
  }

  /** Adds the buckets of a subtree, on whichever levels the directory has their slots. */
  private void place(byte[] path, int depth, Bucket.Builder entries, int from, int to) {
    long place = directory.locate(path, 0);
    if (place == BucketDirectory.NO_PLACE || BucketDirectory.depth(place) < depth) {
      return;
    }
    int slot = BucketDirectory.slot(place);
    int prefix = directory.prefix(path, 0);
    if (BucketDirectory.depth(place) == depth) {
      if (to - from <= Bucket.MAX_ENTRIES && !isWorthSplitting(depth, entries.length(from, to))) {
        install(slot, prefix, sequence, entries, from, to);
        return;
      } else if (!split(slot, prefix, entries)) {
        return;
      }
    }
    for (int child = 0, start = from; child < TriePage.CHILDREN; child++) {
      int end = start;
      while (end < to && entries.child(end, depth) == child) {
        end++;
      }
      TriePage.setChild(path, depth / TriePage.BITS, child);
      place(path, depth + TriePage.BITS, entries, start, end);
      start = end;
    }
  }

  /**
   * A long bucket lies in several leaves, all of which a miss must read. Slots of the table are
   * spared, since subtrees may share them and a node takes one for good.
   */
  private boolean isWorthSplitting(int depth, int lengthBytes) {
    return lengthBytes > Bucket.SHORT_BYTES && depth > directory.topBits && !directory.isFull();
  }

  /** Tells whether a slot is a node now. If the nodes have run out, it gets a stand-in. */
  private boolean split(int slot, int prefix, Bucket.Builder entries) {
    boolean isNode = directory.split(slot, prefix);
    if (!isNode && directory.isFull()) {
      install(slot, prefix, Bucket.STAND_IN, entries, 0, 0);
    }
    return isNode;
  }

  private void install(int slot, int prefix, long stamp, Bucket.Builder entries, int from, int to) {
    long old = directory.get(slot);
    byte[] oldBytes = BucketDirectory.isBucket(old) ? slabs.bytes(old) : null;
    if (old >= BucketDirectory.PENDING
        || (oldBytes != null && Bucket.prefix(oldBytes, Slabs.offset(old)) == prefix)) {
      return;
    }
    long address = slabs.allocate(entries.length(from, to), false);
    byte[] bytes = slabs.bytes(address);
    if (bytes != null) {
      entries.write(from, to, prefix, stamp, bytes, Slabs.offset(address));
      // A later commit either sees this word and removes it, or has begun before the check below.
      if (directory.replace(slot, old, BucketDirectory.PENDING | address)) {
        directory.replace(slot, BucketDirectory.PENDING | address, isOvertaken() ? 0 : address);
      }
    }
  }
}
