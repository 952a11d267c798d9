package dev.nomt4j.overlay.internal.layer;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The long cells of one overlay, by number: on the heap, or past a limit in a {@link Spill}. It
 * starts with one holder, and gives its spilled space back when the last has gone.
 *
 * <p>A run that a scan reads has blobs of its own, which {@link #borrow} their cells. So the
 * overlay may discard a cell at any time, and the collector decides when it is gone.
 */
public final class Blobs {
  public static final int USUAL_MIN_BYTES = 1024;

  /** A blob still takes 40 bytes of its list, so shorter cells would save little by spilling. */
  public static final int LOWEST_MIN_BYTES = 128;

  private final int minBytes;
  private final @Nullable Spill spill;

  /** Each is an array, a {@link SpilledCells.Ticket}, or null if its number is free. */
  private final List<@Nullable Object> cells = new ArrayList<>();

  private final IntArrayList freeNumbers = new IntArrayList();
  private final AtomicInteger holders = new AtomicInteger(1);
  private @Nullable SpilledCells spilled;
  private long heapBytes;

  public Blobs(@Nullable Spill spill, int minBytes) {
    this.minBytes = minBytes;
    this.spill = spill;
  }

  /** Tells whether a cell is long enough to be kept here. */
  public boolean takes(int cellLength) {
    return cellLength >= minBytes;
  }

  /** Tells whether such a cell would now go to the spill. */
  public boolean spills(int cellLength) {
    return spill != null && heapBytes + Footprint.ofArray(cellLength) > spill.heapLimitBytes();
  }

  /** Takes over a cell's array, and returns its number. */
  public int add(byte[] cell) {
    if (!spills(cell.length)) {
      int number = number(cell);
      heapBytes += Footprint.ofArray(cell.length);
      return number;
    }
    if (spilled == null) {
      spilled = new SpilledCells(Objects.requireNonNull(spill).newArea());
    }
    return number(spilled.add(cell));
  }

  /** Returns a number here for another's cell, which stays readable while the other has holders. */
  public int borrow(Blobs owner, int number) {
    Object cell = owner.cell(number);
    if (cell instanceof SpilledCells.Ticket ticket) {
      ticket.lend();
    }
    return number(cell);
  }

  /** Returns a cell, which must not be changed. */
  public byte[] get(int number, int length) {
    Object cell = cell(number);
    return cell instanceof byte[] array ? array : ((SpilledCells.Ticket) cell).read();
  }

  /** Forgets a cell that was added here. A later one may get its number. */
  public void discard(int number) {
    Object cell = cell(number);
    freeNumbers.addInt(number);
    cells.set(number, null);
    if (cell instanceof byte[] array) {
      heapBytes -= Footprint.ofArray(array.length);
    } else {
      ((SpilledCells.Ticket) cell).discard();
    }
  }

  /** Returns the {@link Footprint} of the cells that are on the heap. */
  public long heapBytes() {
    return heapBytes;
  }

  long sizeBytes() {
    return heapBytes + (spilled == null ? 0 : spilled.sizeBytes());
  }

  public boolean isSpilled() {
    return spilled != null;
  }

  public boolean tryRetain() {
    return holders.getAndUpdate(count -> count > 0 ? count + 1 : 0) > 0;
  }

  public void release() {
    if (holders.decrementAndGet() == 0 && spilled != null) {
      spilled.close();
    }
  }

  private Object cell(int number) {
    Object cell = cells.get(number);
    if (cell == null) {
      throw new IllegalStateException("blob " + number + " was discarded");
    }
    return cell;
  }

  private int number(Object cell) {
    if (freeNumbers.isEmpty()) {
      cells.add(cell);
      return cells.size() - 1;
    }
    int number = freeNumbers.popInt();
    cells.set(number, cell);
    return number;
  }
}
