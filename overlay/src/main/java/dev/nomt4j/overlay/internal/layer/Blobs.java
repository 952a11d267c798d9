package dev.nomt4j.overlay.internal.layer;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The long cells of one overlay, by number: on the heap, or past a limit in a {@link Spill}. It
 * starts with one holder, and gives its spilled space back when the last has gone.
 */
public final class Blobs {
  public static final int USUAL_MIN_BYTES = 1024;

  /** A blob still takes 40 bytes of its list, so shorter cells would save little by spilling. */
  public static final int LOWEST_MIN_BYTES = 128;

  private final int minBytes;
  private final @Nullable Spill spill;
  private final List<byte @Nullable []> cells = new ArrayList<>();
  private final AtomicInteger holders = new AtomicInteger(1);
  private Spill.@Nullable Area area;
  private long heapBytes;
  private long spilledBytes;

  public Blobs(@Nullable Spill spill, int minBytes) {
    this.minBytes = minBytes;
    this.spill = spill;
  }

  /** Tells whether a cell is long enough to be kept here. */
  public boolean takes(int cellLength) {
    return cellLength >= minBytes;
  }

  /** Takes over a cell's array, and returns its number. */
  public int add(byte[] cell) {
    int number = cells.size();
    if (spill == null || heapBytes + cell.length <= spill.heapLimitBytes()) {
      cells.add(cell);
      heapBytes += cell.length;
    } else {
      if (area == null) {
        area = spill.newArea();
      }
      cells.add(null); // First, so that the number of a put that fails is not used again.
      area.put(number, cell);
      spilledBytes += cell.length;
    }
    return number;
  }

  /** Returns a cell, which must not be changed. */
  public byte[] get(int number, int length) {
    byte[] cell = cells.get(number);
    if (cell != null) {
      return cell;
    }
    if (area == null) {
      throw new IllegalStateException("blob " + number + " was discarded");
    }
    return area.get(number, length);
  }

  public void discard(int number) {
    byte[] cell = cells.set(number, null);
    heapBytes -= cell == null ? 0 : cell.length;
  }

  public long heapBytes() {
    return heapBytes;
  }

  long sizeBytes() {
    return heapBytes + spilledBytes;
  }

  public boolean isSpilled() {
    return area != null;
  }

  public boolean tryRetain() {
    return holders.getAndUpdate(count -> count > 0 ? count + 1 : 0) > 0;
  }

  public void release() {
    if (holders.decrementAndGet() == 0 && area != null) {
      area.close();
    }
  }
}
