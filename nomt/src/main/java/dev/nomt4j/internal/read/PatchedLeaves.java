package dev.nomt4j.internal.read;

import dev.nomt4j.internal.log.ChangeCursor;
import dev.nomt4j.trie.internal.keys.Cell;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.page.TrieSource;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Passes on the entries of some ranges of a state, with changes applied. */
final class PatchedLeaves implements TrieSource.LeafSink {
  /** Opens the changes from one key up to, but without, another. Null stands for none. */
  interface Patch {
    @Nullable ChangeCursor open(byte[] low, byte[] high);
  }

  private final KeyList lows;
  private final KeyList highs;
  private final Patch patch;
  private final TrieSource.LeafSink sink;
  private int range = -1;
  private @Nullable ChangeCursor changes;

  private PatchedLeaves(KeyList lows, KeyList highs, Patch patch, TrieSource.LeafSink sink) {
    this.lows = lows;
    this.highs = highs;
    this.patch = patch;
    this.sink = sink;
  }

  static void read(
      TrieSource below, KeyList lows, KeyList highs, Patch patch, TrieSource.LeafSink sink) {
    PatchedLeaves leaves = new PatchedLeaves(lows, highs, patch, sink);
    below.leaves(lows, highs, leaves);
    leaves.moveTo(lows.size());
  }

  /** Passes on an entry whose key and cell are apart. */
  private static void pass(int range, byte[] key, byte[] cell, TrieSource.LeafSink sink) {
    int readable = Math.min(cell.length, Cell.MAX_BARE_BYTES);
    byte[] joined = Arrays.copyOf(key, key.length + readable);
    System.arraycopy(cell, 0, joined, key.length, readable);
    sink.accept(range, joined, 0, cell.length);
  }

  /** Returns the least bound that lets a key itself in. */
  static byte[] after(byte[] key) {
    return Arrays.copyOf(key, key.length + 1);
  }

  @Override
  public void accept(int ofRange, byte[] bytes, int keyOffset, int cellLength) {
    moveTo(ofRange);
    if (!passThrough(Arrays.copyOfRange(bytes, keyOffset, keyOffset + lows.length(ofRange)))) {
      sink.accept(ofRange, bytes, keyOffset, cellLength);
    }
  }

  private void moveTo(int next) {
    while (range < next) {
      passThrough(null);
      changes = ++range < lows.size() ? patch.open(lows.key(range), after(highs.key(range))) : null;
    }
  }

  /** Passes on the range's changes up to a key, or all, and tells whether that key had one. */
  private boolean passThrough(byte @Nullable [] last) {
    ChangeCursor rest = changes;
    boolean replacesLast = false;
    for (byte[] key; rest != null && (key = rest.key()) != null; rest.advance()) {
      int order = last == null ? -1 : Arrays.compareUnsigned(key, last);
      if (order > 0) {
        break;
      }
      byte[] cell = rest.applies() ? rest.cell() : null;
      if (cell != null) {
        pass(range, key, cell, sink);
      }
      replacesLast = order == 0 && rest.applies();
    }
    return replacesLast;
  }
}
