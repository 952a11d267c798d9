package dev.nomt4j.allocator.internal.page;

import dev.nomt4j.allocator.internal.io.Bytes;
import dev.nomt4j.allocator.internal.io.Directory;
import dev.nomt4j.allocator.internal.io.StoreFile;
import dev.nomt4j.allocator.internal.io.Volume;
import java.util.Arrays;
import java.util.UUID;

/**
 * The one record that is overwritten in place, kept twice.
 *
 * <pre>
 * page 0      file header
 * pages 1, 2  u32 CRC32C of the rest | u32 payload length | u64 sequence | payload
 * </pre>
 *
 * <p>An update writes and syncs one slot, then the other. A crash tears at most one and leaves the
 * old or the new record in its twin. At rest both are equal, so damage to one loses nothing.
 */
public final class MetaSlots implements AutoCloseable {
  private static final int SLOTS = 2;
  private static final int LENGTH = Integer.BYTES;
  private static final int SEQUENCE = LENGTH + Integer.BYTES;
  private static final int PAYLOAD = SEQUENCE + Long.BYTES;
  private static final long INVALID = -1;

  private final UUID storeId;
  private StoreFile file;
  private int formatVersion;
  private byte[] current;

  private MetaSlots(StoreFile file, UUID storeId, byte[] current) {
    this.file = file;
    this.storeId = storeId;
    this.current = current;
    formatVersion = FileHeader.version(file);
  }

  /** Fills an empty file, and syncs it. */
  public static void create(StoreFile file, UUID storeId, int formatVersion, byte[] payload) {
    fill(file, storeId, formatVersion, encode(0, payload));
  }

  /** Finds the newest intact record. */
  public static MetaSlots open(StoreFile file) {
    UUID storeId = FileHeader.read(file, FileHeader.Kind.META);
    byte[] first = read(file, 0);
    byte[] second = read(file, 1);
    byte[] newest = sequence(first) >= sequence(second) ? first : second;
    if (sequence(newest) == INVALID) {
      throw file.damaged(position(0), "neither meta slot matches its checksum");
    }
    return new MetaSlots(file, storeId, newest);
  }

  public UUID storeId() {
    return storeId;
  }

  public synchronized byte[] payload() {
    return Arrays.copyOfRange(current, PAYLOAD, PAYLOAD + Bytes.getInt(current, LENGTH));
  }

  /** Rereads the file, and throws if its header or either slot fails its checksum. */
  public synchronized void check() {
    FileHeader.check(file, FileHeader.Kind.META, storeId);
    for (int slot = 0; slot < SLOTS; slot++) {
      if (sequence(read(file, slot)) == INVALID) {
        throw file.damaged(position(slot), "a meta slot does not match its checksum");
      }
    }
  }

  /** Returns the position of a slot that does not hold the current record, or -1. */
  synchronized long staleSlotPosition() {
    for (int slot = 0; slot < SLOTS; slot++) {
      if (!Arrays.equals(read(file, slot), current)) {
        return position(slot);
      }
    }
    return -1;
  }

  /**
   * Makes both slots durably hold the current record. It must precede any other write to the store.
   *
   * <p>Slots that look right are written too: after a failed sync, the system's cache shows bytes
   * that no later sync will bring to the disk. One of those goes first, since tearing it is
   * harmless: either it was durable and does not change, or its twin is.
   */
  public synchronized void repair() {
    writeBoth(staleSlotPosition() == position(0) ? 1 : 0, current);
  }

  public synchronized void write(byte[] payload) {
    byte[] record = encode(sequence(current) + 1, payload);
    writeBoth(0, record);
    current = record;
  }

  /**
   * Makes the header name at least this format version. A torn header would lose the store, so the
   * file is copied to a name that must be free, and the copy then takes its name.
   */
  public synchronized void upgrade(int version, Directory directory, String name, String copyName) {
    if (version <= formatVersion) {
      return;
    }
    try (StoreFile copy = directory.open(copyName, Volume.Mode.CREATE)) {
      fill(copy, storeId, version, current);
    }
    file.close(); // Windows does not replace an open file.
    try {
      directory.rename(copyName, name);
    } finally {
      file = directory.open(name, Volume.Mode.WRITE);
    }
    directory.sync();
    formatVersion = version;
  }

  @Override
  public synchronized void close() {
    file.close();
  }

  private void writeBoth(int first, byte[] record) {
    file.write(position(first), record, 0, record.length);
    file.sync();
    file.write(position(1 - first), record, 0, record.length);
    file.sync();
  }

  private static void fill(StoreFile file, UUID storeId, int formatVersion, byte[] record) {
    byte[] header = new byte[PageRef.PAGE_BYTES];
    FileHeader.encode(header, FileHeader.Kind.META, storeId, formatVersion);
    file.write(0, header, 0, header.length);
    for (int slot = 0; slot < SLOTS; slot++) {
      file.write(position(slot), record, 0, record.length);
    }
    file.sync();
  }

  private static byte[] encode(long sequence, byte[] payload) {
    byte[] record = new byte[PageRef.PAGE_BYTES];
    Bytes.putInt(record, LENGTH, payload.length);
    Bytes.putLong(record, SEQUENCE, sequence);
    System.arraycopy(payload, 0, record, PAYLOAD, payload.length);
    Bytes.putInt(record, 0, checksum(record));
    return record;
  }

  private static byte[] read(StoreFile file, int slot) {
    byte[] record = new byte[PageRef.PAGE_BYTES];
    file.readUpTo(position(slot), record, 0, record.length);
    return record;
  }

  private static long sequence(byte[] record) {
    return Bytes.getInt(record, 0) == checksum(record) ? Bytes.getLong(record, SEQUENCE) : INVALID;
  }

  private static int checksum(byte[] record) {
    return Bytes.crc32c(record, LENGTH, record.length - LENGTH);
  }

  private static long position(int slot) {
    return (1L + slot) * PageRef.PAGE_BYTES;
  }
}
