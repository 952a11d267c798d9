package dev.nomt4j.internal.archive;

import dev.nomt4j.beatree.internal.Cursor;
import dev.nomt4j.overlay.internal.layer.Space;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The keys of the archive's tree. Numbers are big-endian, so that keys sort by them.
 *
 * <pre>
 * sweep:        0
 * commit:       1 | u64 height
 * open list:    2 + space | key
 * closed list:  5 + space | u16 length of the key | key | u64 height of the list's last entry
 * </pre>
 *
 * <p>Open lists lie in the order of their keys and apart from the closed ones, so a scan passes one
 * short entry for a key however often that has changed.
 */
final class ArchiveKeys {
  private static final int SWEEP = 0;
  private static final int COMMIT = 1;
  private static final int OPEN = 2;
  private static final int CLOSED = OPEN + Space.ALL.size();

  /** What the key of a closed list has beside the key that it is about. */
  private static final int CLOSED_BYTES = 1 + Short.BYTES + Long.BYTES;

  private ArchiveKeys() {}

  static byte[] sweep() {
    return new byte[] {SWEEP};
  }

  static byte[] commit(long height) {
    return ByteBuffer.allocate(1 + Long.BYTES).put((byte) COMMIT).putLong(height).array();
  }

  /** Returns a bound above every commit, and below every list. */
  static byte[] firstList() {
    return new byte[] {OPEN};
  }

  static byte[] open(Space space, byte[] key) {
    byte[] open = new byte[1 + key.length];
    open[0] = (byte) (OPEN + space.index());
    System.arraycopy(key, 0, open, 1, key.length);
    return open;
  }

  /** Returns a bound above the open lists of a space. */
  static byte[] afterOpen(Space space) {
    return new byte[] {(byte) (OPEN + space.index() + 1)};
  }

  static byte[] closed(Space space, byte[] key, long lastHeight) {
    return ByteBuffer.allocate(CLOSED_BYTES + key.length)
        .put((byte) (CLOSED + space.index()))
        .putShort((short) key.length)
        .put(key)
        .putLong(lastHeight)
        .array();
  }

  static boolean isOpen(byte[] treeKey) {
    return treeKey[0] >= OPEN && treeKey[0] < CLOSED;
  }

  static boolean isList(byte[] treeKey) {
    return isOpen(treeKey)
        || (treeKey[0] >= CLOSED
            && treeKey[0] < CLOSED + Space.ALL.size()
            && treeKey.length >= CLOSED_BYTES
            && treeKey.length == CLOSED_BYTES + ByteBuffer.wrap(treeKey).getShort(1));
  }

  static Space spaceOfList(byte[] treeKey) {
    return Space.ALL.get(treeKey[0] - (isOpen(treeKey) ? OPEN : CLOSED));
  }

  static byte[] keyOfList(byte[] treeKey) {
    return isOpen(treeKey)
        ? Arrays.copyOfRange(treeKey, 1, treeKey.length)
        : Arrays.copyOfRange(treeKey, 1 + Short.BYTES, treeKey.length - Long.BYTES);
  }

  /** Returns the height in the key of a commit or of a closed list. */
  static long height(byte[] treeKey) {
    return ByteBuffer.wrap(treeKey).getLong(treeKey.length - Long.BYTES);
  }

  /** Returns the key of the tree's entry that a cursor is on, without its first bytes. */
  static byte[] of(Cursor cursor, int skippedBytes) {
    int from = cursor.keyOffset();
    return Arrays.copyOfRange(cursor.bytes(), from + skippedBytes, from + cursor.keyLength());
  }
}
