package dev.nomt4j.allocator.internal.page;

import dev.nomt4j.allocator.NewerFormatException;
import dev.nomt4j.allocator.internal.io.Bytes;
import dev.nomt4j.allocator.internal.io.StoreFile;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.UUID;

/**
 * The start of every file. Its layout is the same in all format versions.
 *
 * <pre>
 *  0  "nomt4j", then two letters for the kind of file
 *  8  u32 format version
 * 12  store id, 16 bytes
 * 28  u32 CRC32C of all the above
 * </pre>
 */
public final class FileHeader {
  public static final int FIRST_VERSION = 1;

  /** Extents may share pages. Only the meta file says so, and only once some have. */
  static final int SHARED_PAGES_VERSION = 2;

  /** The checkpoint record may name a fourth tree. */
  public static final int ARCHIVE_VERSION = 2;

  private static final int NEWEST_VERSION = SHARED_PAGES_VERSION;

  private static final String PRODUCT = "nomt4j";
  private static final int VERSION = 8;
  private static final int STORE_ID = VERSION + Integer.BYTES;
  private static final int CHECKSUM = STORE_ID + 2 * Long.BYTES;
  public static final int BYTES = CHECKSUM + Integer.BYTES;

  /** What a file is for. */
  public enum Kind {
    META("me"),
    PAGES("pg"),
    LOG("lg"),
    SYNC("sy");

    private final String letters;

    Kind(String letters) {
      this.letters = letters;
    }
  }

  private FileHeader() {}

  /** Puts a header at the start of {@code bytes}. */
  public static void encode(byte[] bytes, Kind kind, UUID storeId) {
    encode(bytes, kind, storeId, FIRST_VERSION);
  }

  static void encode(byte[] bytes, Kind kind, UUID storeId, int version) {
    System.arraycopy(ascii(PRODUCT.concat(kind.letters)), 0, bytes, 0, VERSION);
    Bytes.putInt(bytes, VERSION, version);
    Bytes.putLong(bytes, STORE_ID, storeId.getMostSignificantBits());
    Bytes.putLong(bytes, STORE_ID + Long.BYTES, storeId.getLeastSignificantBits());
    Bytes.putInt(bytes, CHECKSUM, Bytes.crc32c(bytes, 0, CHECKSUM));
  }

  /** Tells whether a file starts as ours do, whatever else may be wrong with it. */
  public static boolean isOurs(StoreFile file) {
    byte[] start = new byte[PRODUCT.length()];
    file.readUpTo(0, start, 0, start.length);
    return Arrays.equals(start, ascii(PRODUCT));
  }

  /** Checks a file's header, and returns the id of its store. */
  public static UUID read(StoreFile file, Kind kind) {
    byte[] bytes = new byte[PageRef.PAGE_BYTES];
    if (file.readUpTo(0, bytes, 0, bytes.length) < BYTES) {
      throw file.damaged(file.size(), "the file ends inside its header");
    }
    if (Bytes.getInt(bytes, CHECKSUM) != Bytes.crc32c(bytes, 0, CHECKSUM)) {
      throw file.damaged(0, "the header does not match its checksum");
    }
    int version = Bytes.getInt(bytes, VERSION);
    if (version < FIRST_VERSION) {
      throw file.damaged(VERSION, "there is no format version " + version);
    }
    if (version > NEWEST_VERSION) {
      throw new NewerFormatException(file.location(), version, NEWEST_VERSION);
    }
    if (!Arrays.equals(bytes, 0, VERSION, ascii(PRODUCT.concat(kind.letters)), 0, VERSION)) {
      throw file.damaged(0, "the header is that of another kind of file");
    }
    return new UUID(Bytes.getLong(bytes, STORE_ID), Bytes.getLong(bytes, STORE_ID + Long.BYTES));
  }

  /** Returns the format version in a header that has been checked. */
  static int version(StoreFile file) {
    byte[] bytes = new byte[BYTES];
    file.read(0, bytes, 0, BYTES);
    return Bytes.getInt(bytes, VERSION);
  }

  /** Checks a file's header, and that it names the given store. */
  public static void check(StoreFile file, Kind kind, UUID storeId) {
    UUID found = read(file, kind);
    if (!found.equals(storeId)) {
      throw file.damaged(STORE_ID, "it belongs to store " + found + ", not to " + storeId);
    }
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}
