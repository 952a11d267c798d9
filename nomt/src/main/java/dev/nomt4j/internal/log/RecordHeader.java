package dev.nomt4j.internal.log;

import dev.nomt4j.allocator.internal.io.Bytes;
import dev.nomt4j.trie.Root;
import java.util.Arrays;
import java.util.UUID;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The start of a log record.
 *
 * <pre>
 *   0  u64 position
 *   8  u16 kind
 *  10  u16 1 if the body has prior cells, else 0
 *  12  u64 synced
 *  20  u64 height
 *  28  u64 oldest
 *  36  u64 previous
 *  44  root
 *  76  parent root
 * 108  u32 CRC32C of the store id and all the above
 * 112  the body in chunks, unless the kind is NEXT
 *
 * chunk:   u32 CRC32C of the rest, xor that of the header and the low half of the chunk's position
 *          u32 length, with the top bit set in the last | that many bytes of the body
 * body:    for the state, then for aux:  varint count | that many changes, in key order
 * change:  varint key length | key | cell | prior cell, if the body has them
 * cell:    varint 0 for none, or else length + 1 | bytes
 * </pre>
 *
 * <p>The position and the store id in the checksums keep a stale record, or a user's value that
 * looks like one, from being taken for a record.
 *
 * @param position where in the log the record starts
 * @param synced how much of the log was known to be durable when this was written
 * @param height the store's height after the record
 * @param oldest the start of the history window after the record
 * @param previous the record that made the state which this one builds on or goes back to
 */
public record RecordHeader(
    long position,
    Kind kind,
    boolean hasPriors,
    long synced,
    long height,
    long oldest,
    long previous,
    Root root,
    Root parentRoot) {

  /** The {@code previous} of the first commit. No record starts there. */
  public static final long NONE = 0;

  private static final int POSITION = 0;
  private static final int KIND = POSITION + Long.BYTES;
  private static final int HAS_PRIORS = KIND + Short.BYTES;
  private static final int SYNCED = HAS_PRIORS + Short.BYTES;
  private static final int HEIGHT = SYNCED + Long.BYTES;
  private static final int OLDEST = HEIGHT + Long.BYTES;
  private static final int PREVIOUS = OLDEST + Long.BYTES;
  private static final int ROOT = PREVIOUS + Long.BYTES;
  private static final int PARENT_ROOT = ROOT + Root.LENGTH;
  private static final int CHECKSUM = PARENT_ROOT + Root.LENGTH;
  static final int BYTES = CHECKSUM + Integer.BYTES;

  static final int CHUNK_LENGTH = Integer.BYTES;
  static final int CHUNK_HEADER_BYTES = CHUNK_LENGTH + Integer.BYTES;
  static final int LAST_CHUNK = Integer.MIN_VALUE;
  static final int MAX_CHUNK_BYTES = 256 << 10;

  /** What a record does. */
  public enum Kind {
    /** Adds one to the height. */
    COMMIT(1),
    /** Goes back to a lower height. Its body undoes the commits in between. */
    ROLLBACK(2),
    /** Changes aux and keeps the height. */
    AMEND(3),
    /** Ends a segment, and vouches that the next exists. */
    NEXT(4);

    private final int code;

    Kind(int code) {
      this.code = code;
    }
  }

  public boolean isCommitOf(long someHeight) {
    return kind == Kind.COMMIT && height == someHeight;
  }

  /** Puts this header at the start of an array, and returns its checksum. */
  int encode(byte[] out, UUID storeId) {
    Bytes.putLong(out, POSITION, position);
    Bytes.putU16(out, KIND, kind.code);
    Bytes.putU16(out, HAS_PRIORS, hasPriors ? 1 : 0);
    Bytes.putLong(out, SYNCED, synced);
    Bytes.putLong(out, HEIGHT, height);
    Bytes.putLong(out, OLDEST, oldest);
    Bytes.putLong(out, PREVIOUS, previous);
    System.arraycopy(root.toBytes(), 0, out, ROOT, Root.LENGTH);
    System.arraycopy(parentRoot.toBytes(), 0, out, PARENT_ROOT, Root.LENGTH);
    int checksum = checksum(out, 0, storeId);
    Bytes.putInt(out, CHECKSUM, checksum);
    return checksum;
  }

  /** Returns the header in some bytes, or null unless it is one that was written at a position. */
  static @Nullable RecordHeader decode(byte[] bytes, int offset, long position, UUID storeId) {
    if (Bytes.getLong(bytes, offset + POSITION) != position
        || Bytes.getInt(bytes, offset + CHECKSUM) != checksum(bytes, offset, storeId)) {
      return null;
    }
    for (Kind kind : Kind.values()) {
      if (kind.code == Bytes.getU16(bytes, offset + KIND)) {
        return new RecordHeader(
            position,
            kind,
            Bytes.getU16(bytes, offset + HAS_PRIORS) != 0,
            Bytes.getLong(bytes, offset + SYNCED),
            Bytes.getLong(bytes, offset + HEIGHT),
            Bytes.getLong(bytes, offset + OLDEST),
            Bytes.getLong(bytes, offset + PREVIOUS),
            Root.of(Arrays.copyOfRange(bytes, offset + ROOT, offset + PARENT_ROOT)),
            Root.of(Arrays.copyOfRange(bytes, offset + PARENT_ROOT, offset + CHECKSUM)));
      }
    }
    return null;
  }

  /** Returns the checksum of a chunk that starts at an offset and has so many bytes of body. */
  static int chunkChecksum(byte[] bytes, int chunk, int length, int ofHeader, long position) {
    int own = Bytes.crc32c(bytes, chunk + CHUNK_LENGTH, Integer.BYTES + length);
    return own ^ ofHeader ^ (int) position;
  }

  private static int checksum(byte[] bytes, int offset, UUID storeId) {
    byte[] id = new byte[2 * Long.BYTES];
    Bytes.putLong(id, 0, storeId.getMostSignificantBits());
    Bytes.putLong(id, Long.BYTES, storeId.getLeastSignificantBits());
    CRC32C crc = new CRC32C();
    crc.update(id);
    crc.update(bytes, offset, CHECKSUM);
    return (int) crc.getValue();
  }
}
