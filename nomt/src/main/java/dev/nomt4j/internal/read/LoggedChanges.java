package dev.nomt4j.internal.read;

import dev.nomt4j.internal.log.ChangeCursor;
import dev.nomt4j.internal.log.LogReader;
import dev.nomt4j.internal.log.RecordHeader;
import dev.nomt4j.internal.log.RecordIndex;
import dev.nomt4j.overlay.internal.layer.KeyFilter;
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

  private final LogReader log;
  private final LogReader.Cells wanted;
  private final KeyHash keyHash;
  private final List<Member> members = new ArrayList<>();
  private long spareFilterBytes;
  private long indexBytes;

  /** Takes over a reader. Filters spare lookups their reads, as far as some memory goes. */
  public LoggedChanges(LogReader log, LogReader.Cells wanted, KeyHash keyHash, long filterBytes) {
    this.log = log;
    this.wanted = wanted;
    this.keyHash = keyHash;
    spareFilterBytes = filterBytes;
  }

  public void add(RecordHeader header) {
    Member member = new Member(header);
    members.add(member);
    indexBytes += member.index.sizeBytes();
  }

  /** Estimates what a walk through all records takes, filters aside. */
  public long indexBytes() {
    return indexBytes;
  }

  /** Passes on the change that counts for each key, in key order, with no prior cell. */
  public void forEach(LogReader.ChangeSink sink) {
    for (Space space : Space.WRITTEN) {
      Merge rest = merge(space, new byte[0], null, false);
      for (RecordCursor change = rest.peek(); change != null; change = rest.peek()) {
        sink.accept(space, change.key(), change.cell(), null);
        rest.advance();
      }
    }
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
  final class Merge implements ChangeCursor {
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

    @Override
    public byte @Nullable [] key() {
      return queue.isEmpty() ? null : queue.element().key();
    }

    @Override
    public byte @Nullable [] cell() {
      return queue.element().cell();
    }

    @Override
    public void advance() {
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

  /** A record, with a filter for each space if there was room. */
  private final class Member implements RecordIndex.KeySink {
    final RecordIndex index;
    private final @Nullable KeyFilter[] filters = new KeyFilter[Space.WRITTEN.size()];

    Member(RecordHeader header) {
      index = new RecordIndex(log, header, wanted, this);
    }

    @Override
    public void count(Space space, int keys) {
      if (KeyFilter.sizeBytes(keys) <= spareFilterBytes) {
        spareFilterBytes -= KeyFilter.sizeBytes(keys);
        filters[space.index()] = new KeyFilter(keys);
      }
    }

    @Override
    public void accept(Space space, byte[] key) {
      KeyFilter filter = filters[space.index()];
      if (filter != null) {
        filter.add(keyHash.of(key, 0, key.length));
      }
    }

    boolean mayHave(Space space, long hash) {
      KeyFilter filter = filters[space.index()];
      return filter == null || filter.mayHave(hash);
    }
  }
}
