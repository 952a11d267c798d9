package dev.nomt4j.overlay.internal.layer;

import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.page.TrieSource.CellSink;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Sorted changes to one space, with the blobs that they refer to. */
public record SortedRun(Space space, Changes changes, Blobs blobs) {
  /** Returns the value that a change puts, in a new array, or null if it deletes. */
  public byte @Nullable [] value(int index) {
    int length = changes.cellLength(index);
    return length == Changes.ABSENT ? null : copy(index, space.headerBytes(length), length);
  }

  /** Returns the cell of a change that is not a delete, in a new array. */
  public byte[] copyOfCell(int index) {
    return copy(index, 0, changes.cellLength(index));
  }

  /** Passes on the whole cell that a change puts, under the given tag. A delete passes nothing. */
  public void cell(int index, int tag, CellSink sink) {
    int length = changes.cellLength(index);
    if (changes.isBlob(index)) {
      sink.accept(tag, blobs.get(changes.blobNumber(index), length), 0, length);
    } else if (length != Changes.ABSENT) {
      sink.accept(tag, changes.bytes(), changes.cellOffset(index), length);
    }
  }

  /** Returns what this run and its long cells take, on the heap or spilled. */
  public long sizeBytes() {
    long total = changes.heapBytes();
    for (int i = 0; i < changes.size() && blobs.sizeBytes() > 0; i++) {
      total += changes.isBlob(i) ? changes.cellLength(i) : 0;
    }
    return total;
  }

  /** Adds a change to another run that is being built. */
  void copyTo(Changes.Builder out, Blobs outBlobs, int index) {
    if (changes.isBlob(index)) {
      int length = changes.cellLength(index);
      int number = outBlobs.add(blobs.get(changes.blobNumber(index), length));
      out.addBlob(
          changes.bytes(), changes.keyOffset(index), changes.keyLength(index), length, number);
    } else {
      out.add(changes, index);
    }
  }

  private byte[] copy(int index, int from, int length) {
    if (changes.isBlob(index)) {
      return Arrays.copyOfRange(blobs.get(changes.blobNumber(index), length), from, length);
    }
    int cell = changes.cellOffset(index);
    return Arrays.copyOfRange(changes.bytes(), cell + from, cell + length);
  }
}
