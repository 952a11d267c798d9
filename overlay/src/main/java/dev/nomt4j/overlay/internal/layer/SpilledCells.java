package dev.nomt4j.overlay.internal.layer;

import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.HashSet;
import java.util.Set;
import org.agrona.collections.IntArrayList;

/**
 * The cells of one overlay that lie in a spill area. Each is read through its ticket, and keeps its
 * space for as long as a borrower can reach that. One thread adds and discards, and any may read.
 */
final class SpilledCells implements AutoCloseable {
  private final Spill.Area area;
  private final IntArrayList freeNumbers = new IntArrayList();
  private final Set<Retired> retired = new HashSet<>();
  private final ReferenceQueue<Ticket> unreachable = new ReferenceQueue<>();
  private int numberCount;
  private long sizeBytes;

  SpilledCells(Spill.Area area) {
    this.area = area;
  }

  Ticket add(byte[] cell) {
    while (unreachable.poll() instanceof Retired gone) {
      retired.remove(gone);
      free(gone.number, gone.lengthBytes);
    }
    if (freeNumbers.isEmpty()) {
      freeNumbers.addInt(numberCount++);
    }
    Ticket ticket = new Ticket(freeNumbers.getInt(freeNumbers.size() - 1), cell.length);
    area.put(ticket.number, cell);
    freeNumbers.popInt();
    sizeBytes += cell.length;
    return ticket;
  }

  /** Returns the bytes of the cells that still take space. */
  long sizeBytes() {
    return sizeBytes;
  }

  @Override
  public void close() {
    area.close();
  }

  private void free(int number, int lengthBytes) {
    area.discard(number, lengthBytes);
    freeNumbers.addInt(number);
    sizeBytes -= lengthBytes;
  }

  /** The right to read one cell. */
  final class Ticket {
    private final int number;
    private final int lengthBytes;
    private boolean lent;

    private Ticket(int number, int lengthBytes) {
      this.number = number;
      this.lengthBytes = lengthBytes;
    }

    byte[] read() {
      try {
        return area.get(number, lengthBytes);
      } finally {
        Reference.reachabilityFence(this);
      }
    }

    void lend() {
      lent = true;
    }

    /** Frees the space: at once, or if the ticket was lent, when the collector has found it. */
    void discard() {
      if (lent) {
        retired.add(new Retired(this, unreachable));
      } else {
        free(number, lengthBytes);
      }
    }
  }

  /** What outlives a ticket. */
  private static final class Retired extends PhantomReference<Ticket> {
    final int number;
    final int lengthBytes;

    Retired(Ticket ticket, ReferenceQueue<Ticket> queue) {
      super(ticket, queue);
      number = ticket.number;
      lengthBytes = ticket.lengthBytes;
    }
  }
}
