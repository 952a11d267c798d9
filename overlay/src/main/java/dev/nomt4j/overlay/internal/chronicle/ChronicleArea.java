package dev.nomt4j.overlay.internal.chronicle;

import static dev.nomt4j.overlay.internal.chronicle.SlotMap.MAX_PIECE_BYTES;

import dev.nomt4j.overlay.internal.layer.Spill;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.agrona.collections.IntArrayList;

/**
 * One transaction's spilled cells. A Chronicle Map has a fixed size and a largest entry, so a cell
 * is cut into pieces, each in a numbered slot, and a larger map is added when the last is full.
 *
 * <p>The slots of a cell form a list, and so do the free slots of each size. The links are on the
 * heap, so discarding a cell needs no I/O and cannot fail.
 */
final class ChronicleArea implements Spill.Area {
  private static final int FIRST_MAP_CHUNKS = (16 << 20) / SlotMap.CHUNK_BYTES;
  private static final int MAX_DOUBLINGS = 4;
  private static final int NO_SLOT = -1;

  private final ChronicleSpill spill;
  private final NavigableMap<Integer, SlotMap> mapsByFirstSlot = new TreeMap<>();
  private final IntArrayList firstSlotOfCell = new IntArrayList();
  private final int[] firstFreeSlotOfSize = new int[SlotMap.MAX_SLOT_CHUNKS + 1];
  private final IntArrayList nextSlot = new IntArrayList();
  private boolean closed;

  ChronicleArea(ChronicleSpill spill) {
    this.spill = spill;
    Arrays.fill(firstFreeSlotOfSize, NO_SLOT);
  }

  @Override
  public synchronized void put(int number, byte[] cell) {
    ensureOpen();
    while (firstSlotOfCell.size() <= number) {
      firstSlotOfCell.addInt(NO_SLOT);
    }
    firstSlotOfCell.setInt(number, NO_SLOT);
    try {
      for (int from = 0, last = NO_SLOT; from < cell.length; from += MAX_PIECE_BYTES) {
        int length = pieceLength(cell.length, from);
        int slot = takeSlot(SlotMap.chunksFor(length));
        if (last == NO_SLOT) {
          firstSlotOfCell.setInt(number, slot);
        } else {
          nextSlot.setInt(last, slot);
        }
        last = slot;
        mapOf(slot).write(slot, cell, from, length);
      }
    } catch (RuntimeException | Error e) {
      discard(number, cell.length);
      throw e;
    }
  }

  @Override
  public synchronized byte[] get(int number, int length) {
    ensureOpen();
    byte[] cell = new byte[length];
    int slot = firstSlotOfCell.getInt(number);
    if (slot == NO_SLOT) {
      throw new IllegalStateException("blob " + number + " was discarded");
    }
    for (int from = 0; from < length; from += MAX_PIECE_BYTES) {
      mapOf(slot).read(slot, cell, from, pieceLength(length, from));
      slot = nextSlot.getInt(slot);
    }
    return cell;
  }

  @Override
  public synchronized void discard(int number, int length) {
    if (number >= firstSlotOfCell.size()) {
      return;
    }
    int slot = firstSlotOfCell.setInt(number, NO_SLOT);
    for (int from = 0; slot != NO_SLOT; from += MAX_PIECE_BYTES) {
      int chunks = SlotMap.chunksFor(pieceLength(length, from));
      int next = nextSlot.setInt(slot, firstFreeSlotOfSize[chunks]);
      firstFreeSlotOfSize[chunks] = slot;
      slot = next;
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    spill.forget(this);
    while (!mapsByFirstSlot.isEmpty()) {
      mapsByFirstSlot.pollFirstEntry().getValue().close();
    }
  }

  /** Returns a slot of a size that is on no list: a free one, or else a new one. */
  private int takeSlot(int chunks) {
    int slot = firstFreeSlotOfSize[chunks];
    if (slot != NO_SLOT) {
      firstFreeSlotOfSize[chunks] = nextSlot.setInt(slot, NO_SLOT);
      return slot;
    }
    slot = nextSlot.size();
    Map.Entry<Integer, SlotMap> last = mapsByFirstSlot.lastEntry();
    if (last == null || !last.getValue().hasRoom(chunks)) {
      int mapChunks = FIRST_MAP_CHUNKS << Math.min(mapsByFirstSlot.size(), MAX_DOUBLINGS);
      mapsByFirstSlot.put(slot, SlotMap.create(spill.newFile(), mapChunks));
    }
    nextSlot.addInt(NO_SLOT);
    mapOf(slot).claim(chunks);
    return slot;
  }

  private SlotMap mapOf(int slot) {
    return Objects.requireNonNull(mapsByFirstSlot.floorEntry(slot)).getValue();
  }

  private void ensureOpen() {
    if (closed) {
      throw new IllegalStateException("the session is closed");
    }
  }

  private static int pieceLength(int cellLength, int from) {
    return Math.min(MAX_PIECE_BYTES, cellLength - from);
  }
}
