package dev.nomt4j.overlay.internal.layer;

import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.page.TrieSource.CellSink;
import java.util.Arrays;

/**
 * The cells that a run of changes replaces. Hashing meets them anyway, so the short ones are kept
 * for the log, and only the others are read again. Threads may fill different indexes at once.
 */
public final class PriorCells implements CellSink {
  /** The length of a cell that exists but was too long to keep. */
  public static final int NOT_KEPT = -2;

  /**
   * The cells stay with an overlay until it is committed, so one that may wait keeps only this
   * much.
   */
  public static final int WAITING_BYTES = 8;

  private final int maxBytes;
  private final byte[] lengths;
  private final byte[] cells;

  /** Starts with every cell absent. It will keep those of up to {@code maxBytes}, at most 64. */
  public PriorCells(int count, int maxBytes) {
    this.maxBytes = maxBytes;
    lengths = new byte[count];
    cells = new byte[count * maxBytes];
    Arrays.fill(lengths, (byte) Changes.ABSENT);
  }

  @Override
  public void accept(int index, byte[] bytes, int offset, int length) {
    if (length > maxBytes) {
      lengths[index] = NOT_KEPT;
    } else {
      lengths[index] = (byte) length;
      System.arraycopy(bytes, offset, cells, index * maxBytes, length);
    }
  }

  /** Returns a cell's length, {@link Changes#ABSENT} or {@link #NOT_KEPT}. */
  public int length(int index) {
    return lengths[index];
  }

  public byte[] bytes() {
    return cells;
  }

  public int offset(int index) {
    return index * maxBytes;
  }

  /** Returns by how many keys the changes grow their space. */
  public int keysAdded(Changes changes) {
    int added = 0;
    for (int i = 0; i < lengths.length; i++) {
      added += changes.cellLength(i) == Changes.ABSENT ? 0 : 1;
      added -= lengths[i] == Changes.ABSENT ? 0 : 1;
    }
    return added;
  }
}
