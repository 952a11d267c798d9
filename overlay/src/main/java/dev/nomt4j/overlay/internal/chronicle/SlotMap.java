package dev.nomt4j.overlay.internal.chronicle;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import net.openhft.chronicle.map.ChronicleMap;
import net.openhft.chronicle.map.ChronicleMapBuilder;

/**
 * One Chronicle Map of a fixed size, from the number of a slot to a piece of a cell.
 *
 * <pre>
 * u32 CRC32C of the piece, xor the slot's number | the piece | zeros, up to the slot's size
 * </pre>
 *
 * <p>A slot is never removed or resized, only overwritten in place. So the map has no holes, what
 * {@link #hasRoom} says is exact, and the library never grows the file past its reserved space.
 */
final class SlotMap implements AutoCloseable {
  static final int CHUNK_BYTES = 128;
  static final int MAX_SLOT_CHUNKS = 256;

  /** The library's key and sizes, generously. */
  private static final int ENTRY_OVERHEAD_BYTES = 12;

  private static final int OVERHEAD_BYTES = ENTRY_OVERHEAD_BYTES + Integer.BYTES;
  static final int MAX_PIECE_BYTES = MAX_SLOT_CHUNKS * CHUNK_BYTES - OVERHEAD_BYTES;

  /** Twice what the library's index takes, which it fills before the file can be reserved. */
  private static final int INDEX_BYTES_PER_CHUNK = 32;

  private final SpillFile file;
  private final ChronicleMap<Integer, byte[]> map;
  private int freeChunks;

  private SlotMap(SpillFile file, ChronicleMap<Integer, byte[]> map, int chunks) {
    this.file = file;
    this.map = map;
    freeChunks = chunks;
  }

  /** Takes over a file, even if it fails. */
  static SlotMap create(SpillFile file, int chunks) {
    ChronicleMap<Integer, byte[]> map = null;
    try {
      file.ensureRoom((long) chunks * INDEX_BYTES_PER_CHUNK);
      map = file.openWith(path -> builder(chunks).createPersistedTo(path.toFile()));
      file.reserve();
      return new SlotMap(file, map, chunks);
    } catch (RuntimeException | Error e) {
      try (file;
          ChronicleMap<?, ?> abandoned = map) {
        throw e;
      }
    }
  }

  /** Returns the size of the slot for a piece. Sizes are an eighth apart, so that they recur. */
  static int chunksFor(int pieceBytes) {
    int chunks = (pieceBytes + OVERHEAD_BYTES + CHUNK_BYTES - 1) / CHUNK_BYTES;
    int step = Math.max(1, Integer.highestOneBit(chunks) / 8);
    return (chunks + step - 1) / step * step;
  }

  boolean hasRoom(int chunks) {
    return freeChunks >= chunks;
  }

  /** Sets room aside for a new slot. */
  void claim(int chunks) {
    freeChunks -= chunks;
  }

  void write(int slot, byte[] cell, int from, int length) {
    ByteBuffer entry = ByteBuffer.allocate(chunksFor(length) * CHUNK_BYTES - ENTRY_OVERHEAD_BYTES);
    entry.putInt(checksum(slot, cell, from, length)).put(cell, from, length);
    try {
      map.put(slot, entry.array());
    } catch (RuntimeException | InternalError e) { // The latter is a fault in mapped memory.
      throw file.failed("write", e);
    }
  }

  void read(int slot, byte[] cell, int from, int length) {
    byte[] entry;
    try {
      entry = map.get(slot);
    } catch (RuntimeException | InternalError e) {
      throw file.failed("read", e);
    }
    if (entry == null
        || entry.length < Integer.BYTES + length
        || ByteBuffer.wrap(entry).getInt() != checksum(slot, entry, Integer.BYTES, length)) {
      throw file.damaged("the spilled value in slot " + slot + " does not match its checksum");
    }
    System.arraycopy(entry, Integer.BYTES, cell, from, length);
  }

  @Override
  public void close() {
    try (file) {
      map.close();
    }
  }

  private static ChronicleMapBuilder<Integer, byte[]> builder(int chunks) {
    return ChronicleMapBuilder.of(Integer.class, byte[].class)
        .actualSegments(1)
        .entries(chunks)
        .entriesPerSegment(chunks)
        .averageValueSize(CHUNK_BYTES)
        .actualChunkSize(CHUNK_BYTES)
        .actualChunksPerSegmentTier(chunks)
        .maxChunksPerEntry(MAX_SLOT_CHUNKS)
        .checksumEntries(false) // The library checks its own only when it recovers a map.
        .putReturnsNull(true)
        .skipCloseOnExitHook(true);
  }

  private static int checksum(int slot, byte[] bytes, int from, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, from, length);
    return (int) crc.getValue() ^ slot;
  }
}
