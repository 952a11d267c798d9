package dev.nomt4j.internal.log;

import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.allocator.internal.io.Directory;
import dev.nomt4j.allocator.internal.io.StoreFile;
import dev.nomt4j.allocator.internal.io.Volume;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.LinkedHashMap;
import java.util.Map;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** Reads records by position, on one thread, while the writer appends. */
public final class LogReader implements AutoCloseable {
  private static final int WINDOW_BYTES = 1 << 18;
  private static final int MAX_OPEN_SEGMENTS = 16;

  private final Segments segments;
  private final long first;

  /** The segments that are open, the one used last at the end. */
  private final Map<Long, Segment> open = new LinkedHashMap<>(4, 1, true);

  private boolean closed;

  /** Which cells of a change to read. The others are passed over, and come as null. */
  public enum Cells {
    NONE(false, false),
    AFTER(true, false),
    BEFORE(false, true),
    BOTH(true, true);

    final boolean after;
    final boolean before;

    Cells(boolean after, boolean before) {
      this.after = after;
      this.before = before;
    }
  }

  /** Receives a record's changes. It owns the arrays, and null stands for no cell. */
  @FunctionalInterface
  public interface ChangeSink {
    void accept(Space space, byte[] key, byte @Nullable [] cell, byte @Nullable [] prior);
  }

  LogReader(Segments segments, long first) {
    this.segments = segments;
    this.first = first;
  }

  /** Returns the start of the first segment that this reader can read. */
  public long start() {
    return first;
  }

  public RecordHeader header(long position) {
    Segment segment = segmentOf(position);
    byte[] bytes = new byte[RecordHeader.BYTES];
    segment.file().read(position - segment.start(), bytes, 0, bytes.length);
    RecordHeader header = RecordHeader.decode(bytes, 0, position, segments.storeId);
    if (header == null) {
      throw damaged(position, "the header of a log record does not match its checksum");
    }
    return header;
  }

  /** Passes on a record's changes, and returns the position of the record after it. */
  public long body(RecordHeader header, Cells wanted, ChangeSink sink) {
    if (header.kind() == RecordHeader.Kind.NEXT) {
      return header.position() + RecordHeader.BYTES + Segment.HEADER_BYTES;
    }
    return input(header).readAll(wanted, sink);
  }

  /** Checks a record's body, and returns the position of the record after it. */
  public long skip(RecordHeader header) {
    return body(header, Cells.NONE, (space, key, cell, prior) -> {});
  }

  BodyInput input(RecordHeader header) {
    return new BodyInput(segmentOf(header.position()), header, segments.storeId);
  }

  /** Reads bytes unchecked. Unlike the other methods, it may be called by many threads. */
  synchronized void read(long position, byte[] bytes, int offset, int length) {
    Segment segment = opened(segments.containing(position));
    segment.file().read(position - segment.start(), bytes, offset, length);
  }

  /**
   * Tells whether the log ends exactly at a position that it is known to reach.
   *
   * @throws StoreDamagedException if it ends before
   */
  public boolean endsAt(long position) {
    return segmentOf(position).end() == position && segments.after(position) < 0;
  }

  /**
   * Tells whether an unreadable record can be the work of a crash. It cannot if a later record, or
   * a later segment, shows that it had been synced.
   */
  public boolean isTornTail(long position) {
    long next = segments.after(position);
    if (next >= 0) {
      return next == position + RecordHeader.BYTES && segments.after(next) < 0 && isUnused(next);
    }
    Segment segment = segmentOf(position);
    byte[] window = new byte[WINDOW_BYTES];
    for (long from = position + 1; ; from += WINDOW_BYTES - RecordHeader.BYTES) {
      int count = segment.file().readUpTo(from - segment.start(), window, 0, window.length);
      for (int at = 0; at + RecordHeader.BYTES <= count; at++) {
        RecordHeader later = RecordHeader.decode(window, at, from + at, segments.storeId);
        if (later != null && later.synced() > position) {
          return false;
        }
      }
      if (count < window.length) {
        return true;
      }
    }
  }

  /** Copies the log up to a position into files of the same names, and syncs each. */
  public void copyTo(Directory target, long end) {
    byte[] window = new byte[WINDOW_BYTES];
    for (long start = first; start >= 0 && start < end; start = segments.after(start)) {
      Segment segment = segmentOf(start);
      long size = Math.min(segment.end(), end) - start;
      try (StoreFile copy = target.open(Segment.name(start), Volume.Mode.CREATE)) {
        for (long done = 0; done < size; done += window.length) {
          int count = (int) Math.min(window.length, size - done);
          segment.file().read(done, window, 0, count);
          copy.write(done, window, 0, count);
        }
        copy.sync();
      }
    }
  }

  /** Reads every record up to a position, and returns their number. */
  public long verify(long end) {
    long count = 0;
    for (long position = first + Segment.HEADER_BYTES; position < end; count++) {
      position = skip(header(position));
    }
    return count;
  }

  public synchronized StoreDamagedException damaged(long position, String problem) {
    Segment segment = segmentOf(position);
    return segment.file().damaged(position - segment.start(), problem);
  }

  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    try {
      CloseHelper.closeAll(open.values());
    } finally {
      segments.release(first);
    }
  }

  private boolean isUnused(long start) {
    try (StoreFile file = segments.directory.open(Segment.name(start), Volume.Mode.READ)) {
      return file.size() <= Segment.HEADER_BYTES;
    }
  }

  /** Returns the segment that has a position or ends at it. */
  private Segment segmentOf(long position) {
    long start = segments.containing(position);
    Segment segment = opened(start);
    long end = segment.end();
    if (position > end) {
      throw endsWithNext(segment, end)
          ? segments.directory.missing(Segment.name(end))
          : segment.file().damaged(end - start, "the file ends too early");
    }
    return segment;
  }

  private boolean endsWithNext(Segment segment, long end) {
    byte[] bytes = new byte[RecordHeader.BYTES];
    long position = Math.max(segment.start(), end - bytes.length);
    segment.file().readUpTo(position - segment.start(), bytes, 0, bytes.length);
    RecordHeader last = RecordHeader.decode(bytes, 0, position, segments.storeId);
    return last != null && last.kind() == RecordHeader.Kind.NEXT;
  }

  private Segment opened(long start) {
    if (closed) {
      throw new IllegalStateException("the store is closed");
    }
    Segment segment = open.get(start);
    if (segment == null) {
      if (open.size() == MAX_OPEN_SEGMENTS) {
        open.remove(open.keySet().iterator().next()).close();
      }
      segment = segments.open(start, Volume.Mode.READ);
      open.put(start, segment);
    }
    return segment;
  }
}
