package dev.nomt4j.trie.internal.keys;

/**
 * How a state value is stored, so that rehashing a neighbour never rereads a long value.
 *
 * <pre>
 * value of up to 64 bytes:  value
 * longer value:             the scheme's 32-byte hash of the value | value
 * </pre>
 */
public final class Cell {
  /** The longest value that is stored bare: one lane of a hash kernel. */
  public static final int MAX_BARE_BYTES = 64;

  public static final int HASH_BYTES = 32;

  private Cell() {}

  /** Returns how many bytes come before the value, given the length of the cell or the value. */
  public static int headerBytes(int length) {
    return length > MAX_BARE_BYTES ? HASH_BYTES : 0;
  }
}
