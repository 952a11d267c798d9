package dev.nomt4j.internal.log;

import dev.nomt4j.allocator.internal.io.Bytes;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.Changes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Reads a record's changes by key, where they lie. A record is sorted, so it is enough to remember
 * where each <em>stretch</em> of it starts. Stretches grow with their number, which keeps both the
 * index and one stretch near the square root of the record's size. Thread-safe.
 *
 * <p>A chunk's checksum covers too much to be read for each lookup, so each stretch gets one of its
 * own while the record is first read and checked.
 */
public final class RecordIndex {
  private static final int MIN_STRETCH_BYTES = 512;
  private static final int MAX_STRETCH_BYTES = 64 << 10;

  /** About what the index spends on a stretch. */
  private static final int GROWTH_BYTES = 96;

  private static final int MIN_LONG_BYTES = 2 << 10;

  /** Hears of a record's keys while it is indexed. */
  public interface KeySink {
    void count(Space space, int keys);

    void accept(Space space, byte[] key);
  }

  /**
   * Some changes in a row. If the count is 0 it is one change with a long cell, of which only the
   * wanted cell is covered, and a negative length says that it has none.
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Stretch(byte[] firstKey, long offset, int length, int count, int checksum) {}

  private final LogReader log;
  private final boolean hasPriors;
  private final boolean wantsPriors;
  private final List<List<Stretch>> stretches = List.of(new ArrayList<>(0), new ArrayList<>(0));
  private final long[] chunkPositions;

  /**
   * Reads a whole record once. Lookups will give the cells from {@code BEFORE} or {@code AFTER}.
   */
  public RecordIndex(LogReader log, RecordHeader header, LogReader.Cells wanted, KeySink keys) {
    this.log = log;
    hasPriors = header.hasPriors();
    wantsPriors = wanted.before;
    BodyInput in = log.input(header);
    for (Space space : Space.WRITTEN) {
      new Cutter(in, stretches.get(space.index())).cut(space, keys);
    }
    in.finish();
    chunkPositions = in.chunkPositions();
  }

  /** Estimates what this index takes, with one stretch loaded. */
  public long sizeBytes() {
    return 2L * MIN_STRETCH_BYTES
        + 3L * GROWTH_BYTES * (stretchCount(Space.STATE) + stretchCount(Space.AUX));
  }

  public int stretchCount(Space space) {
    return stretches.get(space.index()).size();
  }

  /** Returns the last stretch that starts at or below a key, or -1. */
  public int stretchOf(Space space, byte[] key) {
    int found =
        Collections.binarySearch(
            stretches.get(space.index()),
            new Stretch(key, 0, 0, 0, 0),
            (a, b) -> Arrays.compareUnsigned(a.firstKey(), b.firstKey()));
    return found >= 0 ? found : ~found - 1;
  }

  /** Returns a stretch's changes. A long cell is not read, and stands as a delete. */
  public Changes changes(Space space, int number) {
    Stretch stretch = stretches.get(space.index()).get(number);
    Changes.Builder out = new Changes.Builder(stretch.count(), 0);
    if (stretch.count() == 0) {
      out.add(
          stretch.firstKey(), 0, stretch.firstKey().length, stretch.firstKey(), 0, Changes.ABSENT);
      return out.build();
    }
    ByteBuffer in = ByteBuffer.wrap(read(stretch));
    while (in.hasRemaining()) {
      int keyLength = varint(in);
      int key = pass(in, keyLength);
      int length = varint(in) - 1;
      int cell = pass(in, length);
      int priorLength = hasPriors ? varint(in) - 1 : Changes.ABSENT;
      int prior = pass(in, priorLength);
      out.add(
          in.array(),
          key,
          keyLength,
          in.array(),
          wantsPriors ? prior : cell,
          wantsPriors ? priorLength : length);
    }
    return out.build();
  }

  /** Returns the cell of one of a stretch's {@link #changes} in a new array, or null. */
  public byte @Nullable [] cell(Space space, int number, Changes changes, int index) {
    Stretch stretch = stretches.get(space.index()).get(number);
    if (stretch.count() == 0) {
      return stretch.length() < 0 ? null : read(stretch);
    }
    int from = changes.cellOffset(index);
    int length = changes.cellLength(index);
    return length == Changes.ABSENT
        ? null
        : Arrays.copyOfRange(changes.bytes(), from, from + length);
  }

  private byte[] read(Stretch stretch) {
    byte[] bytes = new byte[stretch.length()];
    int first = chunkOf(stretch.offset());
    for (int chunk = first, done = 0; done < bytes.length; chunk++) {
      long position = positionOf(stretch.offset() + done, chunk);
      int count = (int) Math.min(bytes.length - done, chunkPositions[chunk + 1] - position);
      log.read(position, bytes, done, count);
      done += count;
    }
    if (Bytes.crc32c(bytes, 0, bytes.length) != stretch.checksum()) {
      throw log.damaged(
          positionOf(stretch.offset(), first), "a log record does not match its checksum");
    }
    return bytes;
  }

  private int chunkOf(long offset) {
    int low = 0;
    for (int high = chunkPositions.length - 2; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (positionOf(offset, middle) - RecordHeader.CHUNK_HEADER_BYTES >= chunkPositions[middle]) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  private long positionOf(long offset, int chunk) {
    return chunkPositions[0] + offset + (chunk + 1L) * RecordHeader.CHUNK_HEADER_BYTES;
  }

  private static int pass(ByteBuffer in, int length) {
    int start = in.position();
    in.position(start + Math.max(length, 0));
    return start;
  }

  private static int varint(ByteBuffer in) {
    int value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = in.get();
      value |= (next & 0x7F) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  /** Cuts the changes of one space into stretches. */
  private final class Cutter {
    private final BodyInput in;
    private final List<Stretch> out;
    private final CRC32C sum = new CRC32C();

    // The stretch that is being gathered.
    private byte[] firstKey = {};
    private long start;
    private int count;

    Cutter(BodyInput in, List<Stretch> out) {
      this.in = in;
      this.out = out;
    }

    void cut(Space space, KeySink keys) {
      int changes = in.varint();
      keys.count(space, changes);
      for (int i = 0; i < changes; i++) {
        keys.accept(space, takeChange());
      }
      endStretch(in.offset(), (int) sum.getValue());
    }

    private byte[] takeChange() {
      int limit =
          Math.min(
              MAX_STRETCH_BYTES,
              MIN_STRETCH_BYTES + GROWTH_BYTES * Math.min(out.size(), MAX_STRETCH_BYTES));
      long offset = in.offset();
      int sumBefore = (int) sum.getValue();
      byte[] key = in.bytes(summed(in.varint()));
      sum.update(key);
      Stretch alone = null;
      boolean isLong = false;
      for (int side = 0; side < (hasPriors ? 2 : 1); side++) {
        int length = summed(in.varint()) - 1;
        isLong |= length > Math.max(limit, MIN_LONG_BYTES);
        if (wantsPriors == (side == 1)) {
          alone = takeWantedCell(key, length);
        } else {
          in.skip(length, sum);
        }
      }
      if (isLong) {
        endStretch(offset, sumBefore);
        out.add(Objects.requireNonNull(alone, "a record in the history window has prior cells"));
      } else {
        if (count++ == 0) {
          firstKey = key;
          start = offset;
        }
        if (in.offset() - start >= limit) {
          endStretch(in.offset(), (int) sum.getValue());
        }
      }
      return key;
    }

    /** Passes over a cell, and returns the stretch that it would make by itself. */
    private Stretch takeWantedCell(byte[] key, int length) {
      long offset = in.offset();
      CRC32C own = new CRC32C();
      in.skip(length, sum, own);
      return new Stretch(key, offset, length, 0, (int) own.getValue());
    }

    /** Adds a varint to the checksum, as it stands in the log. */
    private int summed(int value) {
      int rest = value;
      for (; rest >= 0x80; rest >>>= 7) {
        sum.update(rest | 0x80);
      }
      sum.update(rest);
      return value;
    }

    private void endStretch(long end, int checksum) {
      if (count > 0) {
        out.add(new Stretch(firstKey, start, (int) (end - start), count, checksum));
      }
      count = 0;
      sum.reset();
    }
  }
}
