package dev.nomt4j.internal.archive;

import static dev.nomt4j.trie.internal.page.TriePage.CHILDREN;

import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.page.TriePage;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What turns one trie page into another: the children that differ. No page at all counts as a page
 * whose children are empty.
 *
 * <pre>
 * patch:  u8 with bit i set if child i differs | for each of those: u8 count | hash, unless that is 0
 * </pre>
 */
final class RowPatch {
  static final int MAX_BYTES = 1 + TriePage.MAX_BYTES;
  static final int ALL_CHILDREN = (1 << CHILDREN) - 1;

  /** Stands for a page that does not exist. */
  static final byte[] NO_PAGE = new byte[CHILDREN];

  private static final int HASH_BYTES = Root.LENGTH;

  private RowPatch() {}

  /** Writes the patch from one page to another, and returns where it ends. */
  static int write(byte[] from, int fromAt, byte[] to, int toAt, byte[] out, int outAt) {
    int mask = 0;
    int end = outAt + 1;
    int fromHash = fromAt + CHILDREN;
    int toHash = toAt + CHILDREN;
    for (int child = 0; child < CHILDREN; child++) {
      byte count = to[toAt + child];
      int length = hashBytes(count);
      if (count != from[fromAt + child]
          || !Arrays.equals(from, fromHash, fromHash + length, to, toHash, toHash + length)) {
        mask |= 1 << child;
        out[end++] = count;
        System.arraycopy(to, toHash, out, end, length);
        end += length;
      }
      fromHash += hashBytes(from[fromAt + child]);
      toHash += length;
    }
    out[outAt] = (byte) mask;
    return end;
  }

  /**
   * Returns patches that give the pages which a block has written, without reading the old ones. A
   * child differs only if a key below it has changed. A page that may be new is given whole.
   */
  static Changes ofBlock(Changes keys, Changes pages, int threshold) {
    byte[] masks = new byte[pages.size()];
    int totalBytes = 0;
    for (int i = 0; i < masks.length; i++) {
      int mask = touchedChildren(keys, pages, i, threshold);
      masks[i] = (byte) mask;
      int maxBytes = 1 + Integer.bitCount(mask) * (1 + HASH_BYTES);
      totalBytes += Changes.Builder.entryBytes(pages.keyLength(i), maxBytes, false);
    }
    Changes.Builder out = new Changes.Builder(masks.length, totalBytes);
    byte[] patch = new byte[MAX_BYTES];
    for (int i = 0; i < masks.length; i++) {
      int length =
          pages.cellLength(i) == Changes.ABSENT
              ? select(ALL_CHILDREN, NO_PAGE, 0, patch)
              : select(masks[i], pages.bytes(), pages.cellOffset(i), patch);
      out.add(pages.bytes(), pages.keyOffset(i), pages.keyLength(i), patch, 0, length);
    }
    return out.build();
  }

  /** Returns a bit for each child that a patch replaces. */
  static int mask(byte[] patch, int at) {
    return patch[at] & ALL_CHILDREN;
  }

  /**
   * Notes where a patch has each child that it replaces, and returns where it ends. That is past
   * the array's end if it is cut short.
   */
  static int locate(byte[] patch, int at, int[] children) {
    int end = at + 1;
    for (int left = mask(patch, at); left != 0; left &= left - 1) {
      children[Integer.numberOfTrailingZeros(left)] = end;
      end += 1 + (end < patch.length ? hashBytes(patch[end]) : 0);
    }
    return end;
  }

  /** Returns the page of children that were located, or are at 0 if empty. Null stands for none. */
  static byte @Nullable [] gather(byte[] patches, int[] children) {
    byte[] page = new byte[TriePage.MAX_BYTES];
    int end = CHILDREN;
    for (int child = 0; child < CHILDREN; child++) {
      page[child] = children[child] == 0 ? 0 : patches[children[child]];
      System.arraycopy(patches, children[child] + 1, page, end, hashBytes(page[child]));
      end += hashBytes(page[child]);
    }
    return trimmed(page, end);
  }

  /** Returns the page that a patch makes of another, in a new array. Null stands for none. */
  static byte @Nullable [] apply(byte @Nullable [] page, byte[] patch, int at) {
    byte[] from = page == null ? NO_PAGE : page;
    byte[] to = new byte[TriePage.MAX_BYTES];
    int mask = mask(patch, at);
    int next = at + 1;
    int fromHash = CHILDREN;
    int end = CHILDREN;
    for (int child = 0; child < CHILDREN; child++) {
      boolean differs = (mask & (1 << child)) != 0;
      to[child] = differs ? patch[next++] : from[child];
      int length = hashBytes(to[child]);
      System.arraycopy(differs ? patch : from, differs ? next : fromHash, to, end, length);
      next += differs ? length : 0;
      fromHash += hashBytes(from[child]);
      end += length;
    }
    return trimmed(to, end);
  }

  private static byte @Nullable [] trimmed(byte[] page, int length) {
    return length == CHILDREN ? null : length == page.length ? page : Arrays.copyOf(page, length);
  }

  private static int touchedChildren(Changes keys, Changes pages, int index, int threshold) {
    if (pages.cellLength(index) == Changes.ABSENT) {
      return ALL_CHILDREN;
    }
    byte[] bytes = pages.bytes();
    int level = bytes[pages.keyOffset(index)];
    int path = pages.keyOffset(index) + 1;
    int fewestKeysBefore = 0;
    for (int child = 0; child < CHILDREN; child++) {
      fewestKeysBefore += Math.min(bytes[pages.cellOffset(index) + child] & 0xFF, threshold + 1);
    }
    int mask = 0;
    for (int i = keys.lowerBound(bytes, path, pages.keyLength(index) - 1);
        i < keys.size() && startsWith(keys.bytes(), keys.keyOffset(i), bytes, path, level);
        i++) {
      mask |= 1 << TriePage.child(keys.bytes(), keys.keyOffset(i), level);
      if (--fewestKeysBefore <= threshold) {
        return ALL_CHILDREN;
      }
    }
    return mask;
  }

  private static boolean startsWith(byte[] key, int keyAt, byte[] path, int pathAt, int level) {
    int whole = level * TriePage.BITS / Byte.SIZE;
    int rest = level * TriePage.BITS % Byte.SIZE;
    for (int i = 0; i < whole; i++) {
      if (key[keyAt + i] != path[pathAt + i]) {
        return false;
      }
    }
    return rest == 0
        || ((key[keyAt + whole] ^ path[pathAt + whole]) & 0xFF) >>> (Byte.SIZE - rest) == 0;
  }

  /** Writes the patch that sets some children to those of a page, and returns its length. */
  private static int select(int mask, byte[] page, int at, byte[] out) {
    out[0] = (byte) mask;
    int end = 1;
    int hash = at + CHILDREN;
    for (int child = 0; child < CHILDREN; child++) {
      int length = hashBytes(page[at + child]);
      if ((mask & (1 << child)) != 0) {
        out[end++] = page[at + child];
        System.arraycopy(page, hash, out, end, length);
        end += length;
      }
      hash += length;
    }
    return end;
  }

  private static int hashBytes(byte count) {
    return count == 0 ? 0 : HASH_BYTES;
  }
}
