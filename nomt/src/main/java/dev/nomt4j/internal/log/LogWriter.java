package dev.nomt4j.internal.log;

import dev.nomt4j.allocator.StoreIoException;
import dev.nomt4j.allocator.internal.io.Volume;
import dev.nomt4j.trie.Root;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Appends to the log. One thread at a time writes, and any may {@link #sync} meanwhile. */
public final class LogWriter implements AutoCloseable {
  private final Segments segments;
  private final byte[] buffer = BodyOutput.newBuffer();
  private volatile Segment segment;
  private volatile long end;
  private volatile long synced;

  /** The system reports a failed sync once. A second would succeed, and prove nothing. */
  private @Nullable RuntimeException syncFailure;

  private LogWriter(Segments segments, Segment segment, long end) {
    this.segments = segments;
    this.segment = segment;
    this.end = end;
    this.synced = end;
  }

  /** Goes on at the end of a log that {@link LogTail#secure} has made durable. */
  public static LogWriter resume(Segments segments, long end) {
    return new LogWriter(segments, segments.open(segments.containing(end), Volume.Mode.WRITE), end);
  }

  /** Returns the position of the next record. */
  public long end() {
    return end;
  }

  public long synced() {
    return synced;
  }

  /** Returns how many bytes of records the last segment has. */
  public long segmentBytes() {
    return end - segment.start() - Segment.HEADER_BYTES;
  }

  /** Appends a record whose position is {@link #end}. */
  public void append(RecordHeader header, Consumer<BodyOutput> body) {
    BodyOutput output = new BodyOutput(segment, header, segments.storeId, buffer);
    body.accept(output);
    end = output.finish();
  }

  /** Makes all records durable whose append has returned. */
  public synchronized void sync() {
    if (syncFailure != null) {
      throw new StoreIoException("an earlier sync of the log failed", syncFailure);
    }
    long target = end;
    if (synced < target) {
      try {
        segment.file().sync();
      } catch (RuntimeException e) {
        syncFailure = e;
        throw e;
      }
      synced = target;
    }
  }

  /** Fails if recovery would not find what has been appended. A sync does so too. */
  public void ensureInPlace() {
    segment.file().ensureInPlace();
  }

  /**
   * Starts a new segment. The old one names it only once it is durable, and it takes records only
   * once it has been named, so recovery can tell a missing segment from one that was never used.
   */
  public synchronized void roll(long height) {
    sync();
    long start = end + RecordHeader.BYTES;
    Segment old = segment;
    segment = Segment.create(segments.directory, segments.storeId, start, height);
    try (old) {
      segments.directory.sync();
      long none = RecordHeader.NONE;
      new RecordHeader(
              end, RecordHeader.Kind.NEXT, false, end, height, 0, none, Root.EMPTY, Root.EMPTY)
          .encode(buffer, segments.storeId);
      old.file().write(end - old.start(), buffer, 0, RecordHeader.BYTES);
      old.file().sync();
    }
    segments.add(start);
    end = start + Segment.HEADER_BYTES;
    synced = end;
  }

  @Override
  public void close() {
    segment.close();
  }
}
