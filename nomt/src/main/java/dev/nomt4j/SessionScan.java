package dev.nomt4j;

import dev.nomt4j.internal.read.MergedCursor;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.overlay.internal.live.LiveSpace;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A scan of a session. It tells the session of each long stretch of deletes that it walks through,
 * and leaps over those that earlier scans found, in this block or those before it. Else a caller
 * who takes the first entry of a range and deletes it, again and again, would walk through all the
 * earlier deletes each time.
 */
final class SessionScan extends LeasedScan {
  /** A bound above every key. */
  private static final byte[] END = new byte[Nomt.MAX_AUX_KEY_BYTES + 1];

  static {
    Arrays.fill(END, (byte) 0xFF);
  }

  private final SpaceReader reader;
  private final boolean reverse;

  /** The bound at which the scan ends. */
  private final byte[] limit;

  private LiveSpace.@Nullable Version version;

  /** The bound at which it starts, until it has. */
  private byte @Nullable [] start;

  private long deleteCount;

  private SessionScan(
      SpaceReader reader,
      StateView view,
      LiveSpace.Version version,
      byte[] start,
      byte[] limit,
      boolean reverse) {
    super(reader.lease, reader.space, open(view, reader.space, version, start, limit, reverse));
    this.reader = reader;
    this.version = version;
    this.start = start;
    this.limit = limit;
    this.reverse = reverse;
  }

  static SessionScan of(SpaceReader reader, StateView view, LiveSpace written, KeyRange range) {
    LiveSpace.Version version = written.version();
    boolean reverse = range.reversed;
    byte[] high = range.to == null ? END : range.to;
    byte[] start = written.leap(version, reverse ? high : range.from, reverse);
    return new SessionScan(reader, view, version, start, reverse ? range.from : high, reverse);
  }

  /** Returns how many deletes it has walked through, which is the work that brought no entry. */
  long deleteCount() {
    return deleteCount;
  }

  @Override
  public void close() {
    super.close();
    version = null;
  }

  @Override
  @Nullable MergedCursor advance(StateView view, MergedCursor last) {
    LiveSpace.Version seen = Objects.requireNonNull(version);
    byte[] gapStart = start;
    start = null;
    MergedCursor cursor = last;
    int deletes = 0;
    boolean more;
    while ((more = cursor.nextOrDelete()) && cursor.isDelete()) {
      if (gapStart == null) {
        gapStart = bound(cursor, reverse);
      }
      if (++deletes % LiveSpace.GAP_DELETES == 0) {
        byte[] reached = bound(cursor, !reverse);
        byte[] beyond = written().leap(seen, reached, reverse);
        if (!Arrays.equals(beyond, reached)) {
          cursor = open(view, reader.space, seen, beyond, limit, reverse);
        }
      }
    }
    deleteCount += deletes;
    if (gapStart != null && deletes >= LiveSpace.GAP_DELETES) {
      byte[] gapEnd = more ? bound(cursor, reverse) : limit;
      written().addGap(seen, reverse ? gapEnd : gapStart, reverse ? gapStart : gapEnd, deletes);
    }
    return more ? cursor : null;
  }

  private static MergedCursor open(
      StateView view,
      Space space,
      LiveSpace.Version version,
      byte[] start,
      byte[] limit,
      boolean reverse) {
    return view.cursor(
        space, version.runs(), reverse ? limit : start, reverse ? start : limit, reverse);
  }

  /** It is not kept here, so that a scan which outlives its session holds only its own runs. */
  private LiveSpace written() {
    return Objects.requireNonNull(reader.written());
  }

  /** Returns the bound just below a cursor's key, which is the key, or the one just above it. */
  private static byte[] bound(MergedCursor cursor, boolean above) {
    byte[] key = cursor.key();
    return above ? Arrays.copyOf(key, key.length + 1) : key;
  }
}
