package dev.nomt4j.internal.log;

import static dev.nomt4j.internal.log.RecordHeader.CHUNK_HEADER_BYTES;
import static dev.nomt4j.internal.log.RecordHeader.MAX_CHUNK_BYTES;

import dev.nomt4j.allocator.internal.io.Bytes;
import java.util.UUID;

/** Streams one record to a segment. A record of one chunk takes one write. */
public final class BodyOutput {
  private final Segment segment;
  private final byte[] buffer;
  private final int headerChecksum;

  /** Where in the log the buffer goes. */
  private long position;

  private int chunk = RecordHeader.BYTES;
  private int size = chunk + CHUNK_HEADER_BYTES;

  BodyOutput(Segment segment, RecordHeader header, UUID storeId, byte[] buffer) {
    this.segment = segment;
    this.buffer = buffer;
    position = header.position();
    headerChecksum = header.encode(buffer, storeId);
  }

  static byte[] newBuffer() {
    return new byte[MAX_CHUNK_BYTES];
  }

  public void count(int count) {
    varint(count);
  }

  public void key(byte[] bytes, int offset, int length) {
    varint(length);
    put(bytes, offset, length);
  }

  public void cell(byte[] bytes, int offset, int length) {
    varint(length + 1);
    put(bytes, offset, length);
  }

  public void noCell() {
    varint(0);
  }

  /** Ends the record, and returns the position after it. */
  long finish() {
    writeChunk(RecordHeader.LAST_CHUNK);
    return position;
  }

  private void varint(int value) {
    int rest = value;
    for (; rest >= 0x80; rest >>>= 7) {
      put((byte) (rest | 0x80));
    }
    put((byte) rest);
  }

  private void put(byte value) {
    if (size == buffer.length) {
      writeChunk(0);
    }
    buffer[size++] = value;
  }

  private void put(byte[] bytes, int offset, int length) {
    int done = 0;
    while (length - done > buffer.length - size) {
      int count = buffer.length - size;
      System.arraycopy(bytes, offset + done, buffer, size, count);
      size += count;
      done += count;
      writeChunk(0);
    }
    System.arraycopy(bytes, offset + done, buffer, size, length - done);
    size += length - done;
  }

  private void writeChunk(int flag) {
    int length = size - chunk - CHUNK_HEADER_BYTES;
    Bytes.putInt(buffer, chunk + RecordHeader.CHUNK_LENGTH, length | flag);
    int checksum =
        RecordHeader.chunkChecksum(buffer, chunk, length, headerChecksum, position + chunk);
    Bytes.putInt(buffer, chunk, checksum);
    segment.file().write(position - segment.start(), buffer, 0, size);
    position += size;
    chunk = 0;
    size = CHUNK_HEADER_BYTES;
  }
}
