package dev.nomt4j.internal.log;

import dev.nomt4j.allocator.internal.io.Bytes;
import dev.nomt4j.allocator.internal.io.Directory;
import dev.nomt4j.allocator.internal.io.StoreFile;
import dev.nomt4j.allocator.internal.io.Volume;
import dev.nomt4j.allocator.internal.page.FileHeader;
import java.util.HexFormat;
import java.util.UUID;

/**
 * One open file of the log, named {@code log-} and its start in 16 hex digits. A position in the
 * log is the start of a segment plus an offset in its file.
 *
 * <pre>
 *  0  file header
 * 32  u64 start
 * 40  u64 the store's height when the segment was begun
 * 48  u32 CRC32C of all the above
 * 52  records
 * </pre>
 */
public record Segment(StoreFile file, long start, long startHeight) implements AutoCloseable {
  private static final String PREFIX = "log-";
  private static final int NAME_LENGTH = PREFIX.length() + 2 * Long.BYTES;

  private static final int START = FileHeader.BYTES;
  private static final int START_HEIGHT = START + Long.BYTES;
  private static final int CHECKSUM = START_HEIGHT + Long.BYTES;
  public static final int HEADER_BYTES = CHECKSUM + Integer.BYTES;

  static String name(long start) {
    return PREFIX.concat(HexFormat.of().toHexDigits(start));
  }

  /** Returns the start that a file's name gives, or a negative number if it is not a segment's. */
  public static long startOf(String name) {
    if (name.length() != NAME_LENGTH || !name.startsWith(PREFIX)) {
      return -1;
    }
    for (int i = PREFIX.length(); i < NAME_LENGTH; i++) {
      if (!HexFormat.isHexDigit(name.charAt(i))) {
        return -1;
      }
    }
    return HexFormat.fromHexDigitsToLong(name, PREFIX.length(), NAME_LENGTH);
  }

  /** Creates and syncs a file with no records. The caller syncs the directory. */
  public static Segment create(Directory directory, UUID storeId, long start, long startHeight) {
    byte[] header = new byte[HEADER_BYTES];
    FileHeader.encode(header, FileHeader.Kind.LOG, storeId);
    Bytes.putLong(header, START, start);
    Bytes.putLong(header, START_HEIGHT, startHeight);
    Bytes.putInt(header, CHECKSUM, Bytes.crc32c(header, 0, CHECKSUM));
    StoreFile file = directory.open(name(start), Volume.Mode.CREATE);
    try {
      file.write(0, header, 0, header.length);
      file.sync();
      return new Segment(file, start, startHeight);
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
  }

  static Segment open(Directory directory, UUID storeId, long start, Volume.Mode mode) {
    StoreFile file = directory.open(name(start), mode);
    try {
      FileHeader.check(file, FileHeader.Kind.LOG, storeId);
      byte[] header = new byte[HEADER_BYTES];
      file.read(0, header, 0, header.length);
      if (Bytes.getInt(header, CHECKSUM) != Bytes.crc32c(header, 0, CHECKSUM)) {
        throw file.damaged(START, "the header does not match its checksum");
      }
      if (Bytes.getLong(header, START) != start) {
        throw file.damaged(START, "the header is that of " + name(Bytes.getLong(header, START)));
      }
      return new Segment(file, start, Bytes.getLong(header, START_HEIGHT));
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
  }

  /** Returns the position in the log of the end of the file. */
  long end() {
    return start + file.size();
  }

  @Override
  public void close() {
    file.close();
  }
}
