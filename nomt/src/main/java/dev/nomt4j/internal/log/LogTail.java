package dev.nomt4j.internal.log;

import dev.nomt4j.allocator.internal.io.StoreFile;
import dev.nomt4j.allocator.internal.io.Volume;

/**
 * The records that recovery has found, but that nothing shows to be durable.
 *
 * @param synced how much of the log is known to have been synced
 * @param end the position after the last whole record
 */
public record LogTail(long synced, long end) {
  /**
   * Makes these records the durable end of the log, and drops whatever a crash left after them.
   *
   * <p>Syncing them is not enough. After a failed sync, the system's cache still shows the bytes
   * but has given up on them, so they are first written again.
   */
  public void secure(Segments segments) {
    long unused = segments.after(end);
    if (unused >= 0) {
      segments.directory.delete(Segment.name(unused));
      segments.directory.sync();
      segments.remove(unused);
    }
    for (long start = segments.containing(synced); start >= 0; start = segments.after(start)) {
      try (Segment segment = segments.open(start, Volume.Mode.WRITE)) {
        StoreFile file = segment.file();
        if (segment.end() > end) {
          file.truncate(end - start);
        }
        rewrite(file, Math.max(synced - start, Segment.HEADER_BYTES), file.size());
        file.sync();
      }
    }
  }

  private static void rewrite(StoreFile file, long from, long to) {
    byte[] window = new byte[(int) Math.min(to - from, RecordHeader.MAX_CHUNK_BYTES)];
    for (long at = from; at < to; at += window.length) {
      int count = (int) Math.min(window.length, to - at);
      file.read(at, window, 0, count);
      file.write(at, window, 0, count);
    }
  }
}
