package dev.nomt4j.internal.log;

import static dev.nomt4j.internal.log.RecordHeader.CHUNK_HEADER_BYTES;

import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.allocator.internal.io.Bytes;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.Arrays;
import java.util.UUID;
import java.util.zip.Checksum;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;

/** Streams one record's body from a segment. No byte is used before its chunk has been checked. */
final class BodyInput {
  private final Segment segment;
  private final RecordHeader header;
  private final int headerChecksum;
  private byte[] chunk = new byte[RecordHeader.BYTES];
  private int at;
  private int limit;
  private boolean last;
  private long bodyBytes;
  private final LongArrayList chunkPositions = new LongArrayList();

  /** Where in the log the next chunk starts. */
  private long position;

  BodyInput(Segment segment, RecordHeader header, UUID storeId) {
    this.segment = segment;
    this.header = header;
    headerChecksum = header.encode(chunk, storeId);
    position = header.position() + RecordHeader.BYTES;
  }

  /** Passes on every change, and returns the position after the record. */
  long readAll(LogReader.Cells wanted, LogReader.ChangeSink sink) {
    for (Space space : Space.WRITTEN) {
      for (int count = varint(); count > 0; count--) {
        byte[] key = bytes(varint());
        byte[] cell = cell(wanted.after);
        sink.accept(space, key, cell, header.hasPriors() ? cell(wanted.before) : null);
      }
    }
    return finish();
  }

  /** Makes sure that the body ends here, and returns the position after the record. */
  long finish() {
    if (!last || at < limit) {
      throw damaged("a log record goes on after its last change");
    }
    return position;
  }

  /** Returns how many bytes of the body have been read. */
  long offset() {
    return bodyBytes - (limit - at);
  }

  /** Returns the position in the log of each chunk so far, and then that of the next. */
  long[] chunkPositions() {
    long[] all = Arrays.copyOf(chunkPositions.toLongArray(), chunkPositions.size() + 1);
    all[all.length - 1] = position;
    return all;
  }

  /** Passes over some bytes, and adds them to the given checksums. */
  void skip(int length, Checksum... sums) {
    for (int done = 0; done < length; ) {
      if (at == limit) {
        readChunk();
      }
      int count = Math.min(length - done, limit - at);
      for (Checksum sum : sums) {
        sum.update(chunk, at, count);
      }
      at += count;
      done += count;
    }
  }

  private byte @Nullable [] cell(boolean wanted) {
    int length = varint() - 1;
    if (wanted && length >= 0) {
      return bytes(length);
    }
    skip(length);
    return null;
  }

  int varint() {
    int value = 0;
    for (int shift = 0; ; shift += 7) {
      while (at == limit) {
        readChunk();
      }
      byte next = chunk[at++];
      value |= (next & 0x7F) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  byte[] bytes(int length) {
    byte[] bytes = new byte[length];
    for (int done = 0; done < length; ) {
      if (at == limit) {
        readChunk();
      }
      int count = Math.min(length - done, limit - at);
      System.arraycopy(chunk, at, bytes, done, count);
      at += count;
      done += count;
    }
    return bytes;
  }

  private void readChunk() {
    if (last) {
      throw damaged("a log record ends inside a change");
    }
    long offset = position - segment.start();
    segment.file().read(offset, chunk, 0, CHUNK_HEADER_BYTES);
    int word = Bytes.getInt(chunk, RecordHeader.CHUNK_LENGTH);
    int length = word & ~RecordHeader.LAST_CHUNK;
    if (length > RecordHeader.MAX_CHUNK_BYTES) {
      throw damaged("a chunk of a log record has an impossible length");
    }
    at = CHUNK_HEADER_BYTES;
    limit = at + length;
    if (chunk.length < limit) {
      chunk = Arrays.copyOf(chunk, limit);
    }
    segment.file().read(offset + at, chunk, at, length);
    int expected = RecordHeader.chunkChecksum(chunk, 0, length, headerChecksum, position);
    if (Bytes.getInt(chunk, 0) != expected) {
      throw damaged("the log record of height " + header.height() + " does not match its checksum");
    }
    last = word < 0;
    chunkPositions.addLong(position);
    bodyBytes += length;
    position += limit;
  }

  private StoreDamagedException damaged(String problem) {
    return segment.file().damaged(position - segment.start(), problem);
  }
}
