package dev.nomt4j.internal.archive;

import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.Changes;
import java.util.Arrays;
import java.util.List;

/**
 * The writes of some commits in a row to one space, by key and then oldest first. It only points
 * into the commits' own runs, so merging two copies no key or cell. It never changes.
 */
final class WriteIndex {
  static final int BYTES_PER_WRITE = 2 * Long.BYTES;

  private static final int LENGTH_MASK = 0xFF;

  final Space space;
  private final TailCommit[] commits;

  /** The {@link #word} of each write's key. */
  private final long[] words;

  /** The number of each write's commit in the high half, and its index there in the low. */
  private final long[] places;

  private WriteIndex(Space space, TailCommit[] commits, long[] words, long[] places) {
    this.space = space;
    this.commits = commits;
    this.words = words;
    this.places = places;
  }

  static WriteIndex of(Space space, TailCommit commit) {
    Changes changes = commit.changes(space);
    long[] words = new long[changes.size()];
    long[] places = new long[changes.size()];
    for (int i = 0; i < words.length; i++) {
      words[i] = word(changes.sortWord(i), changes.keyLength(i));
      places[i] = i;
    }
    return new WriteIndex(space, new TailCommit[] {commit}, words, places);
  }

  /** Joins indexes, oldest first, whose commits together are the given ones. */
  static WriteIndex merge(List<WriteIndex> parts, TailCommit[] commits) {
    long[] shifts = new long[parts.size()];
    int size = 0;
    long commitCount = 0;
    for (int i = 0; i < shifts.length; i++) {
      shifts[i] = commitCount << Integer.SIZE;
      commitCount += parts.get(i).commits.length;
      size += parts.get(i).size();
    }
    long[] words = new long[size];
    long[] places = new long[size];
    int at = 0;
    for (KeyWrites writes = new KeyWrites(parts); writes.nextKey(); ) {
      for (int i = 0; i < writes.count(); i++, at++) {
        WriteIndex part = parts.get(writes.part(i));
        words[at] = part.words[writes.position(i)];
        places[at] = part.places[writes.position(i)] + shifts[writes.part(i)];
      }
    }
    return new WriteIndex(parts.get(0).space, commits, words, places);
  }

  /** Returns this index for only those of its commits that come after so many others. */
  WriteIndex keepOnly(int skipped, TailCommit[] kept) {
    long shift = (long) skipped << Integer.SIZE;
    long end = (long) (skipped + kept.length) << Integer.SIZE;
    long[] keptWords = new long[size()];
    long[] keptPlaces = new long[size()];
    int count = 0;
    for (int i = 0; i < size(); i++) {
      if (places[i] >= shift && places[i] < end) {
        keptWords[count] = words[i];
        keptPlaces[count++] = places[i] - shift;
      }
    }
    return new WriteIndex(
        space, kept, Arrays.copyOf(keptWords, count), Arrays.copyOf(keptPlaces, count));
  }

  int size() {
    return words.length;
  }

  TailCommit commit(int position) {
    return commits[(int) (places[position] >>> Integer.SIZE)];
  }

  /** Returns a write's index among the changes of its commit. */
  int change(int position) {
    return (int) places[position];
  }

  byte[] key(int position) {
    return commit(position).changes(space).key(change(position));
  }

  /** Returns the first position that has a greater key, or that key above a height. */
  int after(byte[] key, long height) {
    long word = word(key);
    int low = 0;
    for (int high = size(); low < high; ) {
      int middle = (low + high) >>> 1;
      int order = compare(middle, word, key, 0, key.length);
      if (order < 0 || (order == 0 && commit(middle).height() <= height)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  boolean hasKey(int position, byte[] key) {
    return compare(position, word(key), key, 0, key.length) == 0;
  }

  int compare(int position, WriteIndex other, int otherPosition) {
    long word = other.words[otherPosition];
    if (decides(position, word)) {
      return Long.compare(words[position], word);
    }
    Changes changes = other.commit(otherPosition).changes(space);
    int index = other.change(otherPosition);
    return compare(
        position, word, changes.bytes(), changes.keyOffset(index), changes.keyLength(index));
  }

  private int compare(int position, long word, byte[] key, int offset, int length) {
    if (decides(position, word)) {
      return Long.compare(words[position], word);
    }
    Changes changes = commit(position).changes(space);
    int index = change(position);
    return Arrays.compareUnsigned(
        changes.bytes(),
        changes.keyOffset(index),
        changes.cellOffset(index),
        key,
        offset,
        offset + length);
  }

  private boolean decides(int position, long word) {
    return words[position] != word || (word & LENGTH_MASK) < Long.BYTES;
  }

  private static long word(byte[] key) {
    return word(Changes.sortWord(key, 0, key.length), key.length);
  }

  /**
   * Returns a key's first 7 bytes and its length up to 8, as a number that sorts as keys do. Trie
   * pages mostly have shorter keys, so their many ties are settled without reading one.
   */
  private static long word(long sortWord, int length) {
    return (sortWord & ~LENGTH_MASK) | Math.min(length, Long.BYTES);
  }
}
