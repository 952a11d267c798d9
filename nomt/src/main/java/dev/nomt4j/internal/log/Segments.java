package dev.nomt4j.internal.log;

import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.allocator.internal.io.Directory;
import dev.nomt4j.allocator.internal.io.Volume;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import org.agrona.collections.LongArrayList;

/**
 * Which segments the log has. One that history no longer needs is retired at once, and deleted when
 * the readers that might want it have gone, so neither side waits for the other. Thread-safe.
 */
public final class Segments {
  final Directory directory;
  final UUID storeId;

  /** The starts of all files, the retired ones too. */
  private final NavigableSet<Long> starts = new TreeSet<>();

  /** For each open reader, the start of the log when it was opened. */
  private final LongArrayList held = new LongArrayList();

  private long first;

  /** Finds the segments among some file names. Those before {@code first} are retired. */
  public Segments(Directory directory, UUID storeId, List<String> names, long first) {
    this.directory = directory;
    this.storeId = storeId;
    this.first = first;
    starts.add(first);
    for (String name : names) {
      if (Segment.startOf(name) >= 0) {
        starts.add(Segment.startOf(name));
      }
    }
  }

  /** Opens a reader. The segments that the log has now stay until it is closed. */
  public synchronized LogReader reader() {
    held.addLong(first);
    return new LogReader(this, first);
  }

  /** Retires the segments before {@link #neededFrom}, and returns that new start of the log. */
  public long retire(long replayFrom, long oldestHeight) {
    long keep = neededFrom(replayFrom, oldestHeight);
    synchronized (this) {
      first = keep;
    }
    return keep;
  }

  /**
   * Returns the first segment that a replay from a position, or the history above a height, needs.
   * Every record above that height was written after a segment that began at or below it.
   */
  public long neededFrom(long replayFrom, long oldestHeight) {
    long keep = first();
    for (long start = after(keep); start >= 0 && start < replayFrom; start = after(start)) {
      try (Segment segment = open(start, Volume.Mode.READ)) {
        if (segment.startHeight() > oldestHeight) {
          break;
        }
        keep = start;
      } catch (StoreDamagedException e) {
        // Whoever reads that history is told. The next header may let this file go too.
      }
    }
    return keep;
  }

  /** Deletes what is retired and unread. The meta slots must already name the new start. */
  public void deleteRetired() {
    long start = takeRetired();
    Set<String> present = start < 0 ? Set.of() : new HashSet<>(directory.list());
    for (; start >= 0; start = takeRetired()) {
      if (present.contains(Segment.name(start))) {
        directory.delete(Segment.name(start));
      }
    }
  }

  public synchronized long first() {
    return first;
  }

  Segment open(long start, Volume.Mode mode) {
    return Segment.open(directory, storeId, start, mode);
  }

  /** Returns the start of the last segment that starts at or before a position. */
  synchronized long containing(long position) {
    Long start = starts.floor(position);
    return start == null ? first : start;
  }

  /** Returns the start of the first segment that starts after a position, or -1. */
  synchronized long after(long position) {
    Long start = starts.higher(position);
    return start == null ? -1 : start;
  }

  synchronized void add(long start) {
    starts.add(start);
  }

  synchronized void remove(long start) {
    starts.remove(start);
  }

  synchronized void release(long heldFrom) {
    held.removeLong(heldFrom);
  }

  private synchronized long takeRetired() {
    long start = starts.first();
    // Readers were added in the order of their starts, so the first holds the most.
    if (start >= (held.isEmpty() ? first : held.getLong(0))) {
      return -1;
    }
    starts.remove(start);
    return start;
  }
}
