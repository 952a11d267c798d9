package dev.nomt4j.trie.internal.page;

import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.hash.HashWords;
import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.keys.KeyList;
import java.util.Arrays;

/**
 * The stored form of three levels of the trie.
 *
 * <pre>
 * key:   u8 level | the 3 * level bits of the path to the page, padded with zeros to whole bytes
 * page:  8 * u8 count | a 32-byte hash for each count that is not 0
 * </pre>
 *
 * <p>A page holds only its bottom row of eight children. The seven nodes above them are recomputed,
 * and the counts tell which of those are empty, leaves or branches. A count is the number of keys
 * below the child or, above the threshold, {@link #MANY}. Exactly those children have pages of
 * their own. The root has one unless the state is empty.
 */
public final class TriePage {
  public static final int BITS = 3;
  public static final int CHILDREN = 1 << BITS;
  public static final int MANY = 0xFF;
  public static final int MAX_BYTES = CHILDREN + CHILDREN * HashWords.BYTES;
  public static final int MAX_LEVELS = 256 / BITS + 1;

  /** With fewer, a page could reach past the last bit of its keys. */
  public static final int MIN_THRESHOLD = 4;

  public static final int MAX_THRESHOLD = MANY - 1;

  private TriePage() {}

  /** Returns the level of the page with some key. */
  public static int level(byte[] pageKey) {
    return pageKey[0];
  }

  /** Returns the key of the page at a level on the way to another. */
  public static byte[] ancestor(byte[] pageKey, int level) {
    KeyList keys = new KeyList();
    addKey(keys, level, pageKey, 1, new byte[pageKey.length]);
    return keys.key(0);
  }

  /** Returns the state keys that lie below a page. */
  public static InclusiveRange range(Scheme scheme, byte[] pageKey) {
    byte[] first = Arrays.copyOfRange(pageKey, 1, 1 + scheme.keyLength());
    byte[] last = first.clone();
    Bits.fillFrom(last, 0, last.length, level(pageKey) * BITS, true);
    return new InclusiveRange(first, last);
  }

  /** Tells whether a node at the top of a level has a page. */
  static boolean isStored(int level, int node) {
    return level == 0 ? node != PackedNode.EMPTY : PackedNode.count(node) == MANY;
  }

  /** Returns which child of its page at {@code level} a key lies below. */
  public static int child(byte[] key, int offset, int level) {
    int bit = level * BITS;
    int first = key[offset + (bit >>> 3)] & 0xFF;
    int last = key[offset + ((bit + BITS - 1) >>> 3)] & 0xFF;
    return (first << 8 | last) >>> (16 - BITS - (bit & 7)) & (CHILDREN - 1);
  }

  /** Turns a path towards one child of its page at {@code level}. */
  public static void setChild(byte[] path, int level, int child) {
    for (int bit = 0; bit < BITS; bit++) {
      Bits.set(path, level * BITS + bit, child >>> (BITS - 1 - bit) & 1);
    }
  }

  /** Appends the key of the page at {@code level} on the path of a state key. */
  static void addKey(KeyList keys, int level, byte[] key, int offset, byte[] scratch) {
    int bits = level * BITS;
    int length = (bits + 7) >>> 3;
    scratch[0] = (byte) level;
    System.arraycopy(key, offset, scratch, 1, length);
    scratch[length] &= (byte) (0xFF << (-bits & 7));
    keys.add(scratch, 0, 1 + length);
  }

  /** Returns a copy of the page at a level on a path. The empty trie's has no children. */
  public static byte[] load(TrieSource source, byte[] path, int level) {
    KeyList keys = new KeyList();
    addKey(keys, level, path, 0, new byte[1 + HashWords.BYTES]);
    byte[][] page = {new byte[CHILDREN]};
    source.triePages(
        keys,
        (index, bytes, offset, length) -> {
          checkLength(bytes, offset, length);
          page[0] = Arrays.copyOfRange(bytes, offset, offset + length);
        });
    if (level > 0 && page[0].length == CHILDREN) {
      throw missing(keys, 0);
    }
    return page[0];
  }

  /** Returns the number of keys below a child of a page, or {@link #MANY}. */
  public static int count(byte[] page, int child) {
    return page[child] & 0xFF;
  }

  /** Returns where the hashes of the children from one on start. */
  public static int hashOffset(byte[] page, int child) {
    int offset = CHILDREN;
    for (int earlier = 0; earlier < child; earlier++) {
      offset += page[earlier] == 0 ? 0 : HashWords.BYTES;
    }
    return offset;
  }

  /** Reads a page's children into {@code row}, from {@code at} on. */
  static void read(byte[] page, int offset, int length, HashPlan plan, int[] row, int at) {
    checkLength(page, offset, length);
    int hash = offset + CHILDREN;
    for (int child = 0; child < CHILDREN; child++) {
      int count = page[offset + child] & 0xFF;
      if (count == 0) {
        row[at + child] = PackedNode.EMPTY;
      } else {
        row[at + child] = plan.known(count, page, hash);
        hash += HashWords.BYTES;
      }
    }
  }

  static void checkLength(byte[] page, int offset, int length) {
    int expected = CHILDREN;
    for (int child = 0; child < Math.min(length, CHILDREN); child++) {
      expected += page[offset + child] == 0 ? 0 : HashWords.BYTES;
    }
    if (length != expected) {
      throw new IllegalStateException("a trie page has " + length + " bytes, not " + expected);
    }
  }

  static int length(int[] row, int at) {
    int length = CHILDREN;
    for (int child = 0; child < CHILDREN; child++) {
      length += row[at + child] == PackedNode.EMPTY ? 0 : HashWords.BYTES;
    }
    return length;
  }

  /** Writes the page for a row whose hashes are ready, and returns its length. */
  static int write(int[] row, int at, HashPlan plan, byte[] page) {
    int length = CHILDREN;
    for (int child = 0; child < CHILDREN; child++) {
      int node = row[at + child];
      page[child] = (byte) PackedNode.count(node);
      if (node != PackedNode.EMPTY) {
        plan.copyHash(node, page, length);
        length += HashWords.BYTES;
      }
    }
    return length;
  }

  static IllegalStateException missing(KeyList keys, int index) {
    int from = keys.offset(index);
    byte[] key = Arrays.copyOfRange(keys.bytes(), from, from + keys.length(index));
    return new IllegalStateException("the trie page " + Bits.hex(key) + " is missing");
  }

  public static IllegalStateException miscounted(
      KeyList lows, int index, int expected, int actual) {
    int from = lows.offset(index);
    byte[] key = Arrays.copyOfRange(lows.bytes(), from, from + lows.length(index));
    return new IllegalStateException(
        "the trie counts %d keys in the subtree at %s, but the state has %d"
            .formatted(expected, Bits.hex(key), actual));
  }
}
