package dev.nomt4j.overlay.internal.chronicle;

import dev.nomt4j.overlay.internal.layer.Spill;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import net.openhft.chronicle.map.ChronicleMap;
import net.openhft.chronicle.map.ChronicleMapBuilder;

/**
 * One transaction's spilled cells. A Chronicle Map has a fixed size and a largest entry, so cells
 * are cut into pieces, and a new, larger file is added before the last could overflow.
 */
final class ChronicleArea implements Spill.Area {
  private static final int PIECE_BYTES = 32 << 10;
  private static final int CHUNK_BYTES = 128;

  /** An entry's key, sizes and checksum, generously. */
  private static final int ENTRY_OVERHEAD_BYTES = 32;

  private static final int FIRST_FILE_CHUNKS = (16 << 20) / CHUNK_BYTES;
  private static final int MAX_DOUBLINGS = 4;

  private record MapFile(Path path, ChronicleMap<Long, byte[]> map, long firstKey) {}

  private final ChronicleSpill spill;
  private final List<MapFile> files = new ArrayList<>();
  private long freeChunks;
  private boolean closed;

  ChronicleArea(ChronicleSpill spill) {
    this.spill = spill;
  }

  @Override
  public synchronized void put(int number, byte[] cell) {
    ensureOpen();
    for (int from = 0; from < cell.length; from += PIECE_BYTES) {
      byte[] piece = Arrays.copyOfRange(cell, from, Math.min(cell.length, from + PIECE_BYTES));
      long key = key(number, from);
      if (freeChunks < chunksFor(piece.length)) {
        addFile(key);
      }
      freeChunks -= chunksFor(piece.length);
      mapOf(key).put(key, piece);
    }
  }

  @Override
  public synchronized byte[] get(int number, int length) {
    ensureOpen();
    byte[] cell = new byte[length];
    for (int from = 0; from < length; from += PIECE_BYTES) {
      long key = key(number, from);
      byte[] piece = Objects.requireNonNull(mapOf(key).get(key), "a spilled value is missing");
      System.arraycopy(piece, 0, cell, from, piece.length);
    }
    return cell;
  }

  @Override
  public synchronized void close() {
    closed = true;
    spill.forget(this);
    for (MapFile file : files) {
      file.map().close();
      delete(file.path());
    }
    files.clear();
  }

  private void addFile(long firstKey) {
    int chunks = FIRST_FILE_CHUNKS << Math.min(files.size(), MAX_DOUBLINGS);
    Path path = spill.newFile();
    boolean interrupted = Thread.interrupted(); // It would close the library's channel.
    try {
      ChronicleMap<Long, byte[]> map =
          ChronicleMapBuilder.of(Long.class, byte[].class)
              .actualSegments(1)
              .entries(chunks)
              .entriesPerSegment(chunks)
              .averageValueSize(CHUNK_BYTES)
              .actualChunkSize(CHUNK_BYTES)
              .actualChunksPerSegmentTier(chunks)
              .maxChunksPerEntry(chunksFor(PIECE_BYTES))
              .putReturnsNull(true)
              .skipCloseOnExitHook(true)
              .createPersistedTo(path.toFile());
      files.add(new MapFile(path, map, firstKey));
      freeChunks = chunks;
    } catch (IOException e) {
      delete(path);
      throw new UncheckedIOException("cannot create " + path + ": " + e.getMessage(), e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private ChronicleMap<Long, byte[]> mapOf(long key) {
    int index = files.size() - 1;
    while (files.get(index).firstKey() > key) {
      index--;
    }
    return files.get(index).map();
  }

  private void ensureOpen() {
    if (closed) {
      throw new IllegalStateException("the session is closed");
    }
  }

  private static long key(int number, int offset) {
    return (long) number << Integer.SIZE | offset;
  }

  private static int chunksFor(int pieceBytes) {
    return (pieceBytes + ENTRY_OVERHEAD_BYTES + CHUNK_BYTES - 1) / CHUNK_BYTES;
  }

  private static void delete(Path path) {
    try {
      Files.deleteIfExists(path);
    } catch (IOException e) {
      // The next opening of the store deletes it, and reports why if it cannot.
    }
  }
}
