package dev.nomt4j.internal.read;

import dev.nomt4j.internal.log.LogReader;
import dev.nomt4j.internal.log.RecordHeader;
import dev.nomt4j.internal.log.RecordIndex;
import dev.nomt4j.overlay.internal.layer.KeyHash;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * The net changes of any number of log records, read where they lie. Of the records that have a
 * key, the one added last counts. Once filled, it is thread-safe.
 */
public final class LoggedChanges implements AutoCloseable {
  private static final int KEYS_PER_FILTER_WORD = 5;

  private final LogReader log;
  private final LogReader.Cells wanted;
  private final KeyHash keyHash;
  private final List<Member> members = new ArrayList<>();
  private long spareFilterBytes;

  /** Takes over a reader. Filters spare lookups their reads, as far as some memory goes. */
  public LoggedChanges(LogReader log, LogReader.Cells wanted, KeyHash keyHash, long filterBytes) {
    this.log = log;
    this.wanted = wanted;
    this.keyHash = keyHash;
    spareFilterBytes = filterBytes;
  }

  public void add(RecordHeader header) {
    members.add(new Member(header));
  }

  @Override
  public void close() {
    log.close();
  }

  /** Returns a cursor that stands on the change to a key, or null if there is none. */
  @Nullable RecordCursor find(Space space, byte[] key, long hash) {
    for (int i = members.size() - 1; i >= 0; i--) {
      if (members.get(i).mayHave(space, hash)) {
        RecordCursor cursor = new RecordCursor(members.get(i).index, space, i);
        if (cursor.seekTo(key)) {
          return cursor;
        }
      }
    }
    return null;
  }

  /** Starts on the changes from {@code low} up to, but without, {@code high}. */
  Merge merge(Space space, byte[] low, byte @Nullable [] high, boolean reverse) {
    return new Merge(space, low, high, reverse);
  }

  /** Walks the change that counts for each key, deletes included. */
  final class Merge {
    private final PriorityQueue<RecordCursor> queue;
    private final byte[] low;
    private final byte @Nullable [] high;
    private final boolean reverse;

    private Merge(Space space, byte[] low, byte @Nullable [] high, boolean reverse) {
      this.low = low;
      this.high = high;
      this.reverse = reverse;
      queue = new PriorityQueue<>(this::compare);
      for (int i = 0; i < members.size(); i++) {
        RecordCursor cursor = new RecordCursor(members.get(i).index, space, i);
        offer(cursor, reverse ? cursor.seekBelow(high) : cursor.seekFrom(low));
      }
    }

    /** Returns the current change, or null at the end. */
    @Nullable RecordCursor peek() {
      return queue.peek();
    }

    void advance() {
      byte[] key = queue.element().key();
      while (!queue.isEmpty() && Arrays.equals(queue.element().key(), key)) {
        RecordCursor cursor = queue.remove();
        offer(cursor, cursor.step(reverse ? -1 : 1));
      }
    }

    private void offer(RecordCursor cursor, boolean exists) {
      if (exists
          && Arrays.compareUnsigned(cursor.key(), low) >= 0
          && (high == null || Arrays.compareUnsigned(cursor.key(), high) < 0)) {
        queue.add(cursor);
      }
    }

    private int compare(RecordCursor a, RecordCursor b) {
      int order = Arrays.compareUnsigned(a.key(), b.key());
      return order == 0 ? Integer.compare(b.rank, a.rank) : reverse ? -order : order;
    }
  }

  /** A record, with a Bloom filter for each space in which a key has four bits of one word. */
  private final class Member implements RecordIndex.KeySink {
    final RecordIndex index;
    private final long[][] filters = {{}, {}};

    Member(RecordHeader header) {
      index = new RecordIndex(log, header, wanted, this);
    }

    @Override
    public void count(Space space, int keys) {
      int words = keys / KEYS_PER_FILTER_WORD + 1;
      if ((long) words * Long.BYTES <= spareFilterBytes) {
        spareFilterBytes -= (long) words * Long.BYTES;
        filters[space.index()] = new long[words];
      }
    }

    @Override
    public void accept(Space space, byte[] key) {
      long[] filter = filters[space.index()];
      if (filter.length > 0) {
        long hash = keyHash.of(key, 0, key.length);
        filter[wordOf(filter, hash)] |= bitsOf(hash);
      }
    }

    boolean mayHave(Space space, long hash) {
      long[] filter = filters[space.index()];
      return filter.length == 0 || (~filter[wordOf(filter, hash)] & bitsOf(hash)) == 0;
    }

    private static int wordOf(long[] filter, long hash) {
      return (int) (((hash >>> 32) * filter.length) >>> 32);
    }

    private static long bitsOf(long hash) {
      return 1L << hash | 1L << (hash >>> 6) | 1L << (hash >>> 12) | 1L << (hash >>> 18);
    }
  }
}
