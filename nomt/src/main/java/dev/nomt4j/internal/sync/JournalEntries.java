package dev.nomt4j.internal.sync;

import dev.nomt4j.allocator.internal.io.Bytes;
import dev.nomt4j.allocator.internal.io.StoreFile;
import dev.nomt4j.internal.read.KeyValueChecks;
import dev.nomt4j.trie.KeyValue;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Reads the entries of one {@link JournalRecord} through a small buffer. They ascend, and lie in
 * its range.
 *
 * <pre>
 * entry:  key | u32 0 to delete, or length + 1 | value
 * </pre>
 *
 * <p>One checksum covers them all, so none may take effect before {@link #next} has returned false.
 * Any call may throw {@link JournalDamage}.
 */
final class JournalEntries implements EntrySource {
  private static final int BUFFER_BYTES = 8 << 10;

  private final StoreFile file;
  private final JournalRecord record;
  private final int keyLength;
  private final CRC32C checksum = new CRC32C();
  private final ByteBuffer buffer;
  private final byte[] lengthField = new byte[Integer.BYTES];
  private long position;
  private byte[] key = {};

  /** How much of the current value has not been read, or -1 for a delete. */
  private int valueBytes;

  JournalEntries(StoreFile file, JournalRecord record) {
    this.file = file;
    this.record = record;
    keyLength = record.range().first().length;
    buffer = ByteBuffer.allocate(Math.min(BUFFER_BYTES, record.entryBytes())).limit(0);
    position = record.entriesStart();
  }

  /** Returns the stored form of some entries, which are no more than one proof can hold. */
  static byte[] encode(List<KeyValue> entries) {
    int bytes = 0;
    for (KeyValue entry : entries) {
      byte[] value = entry.value();
      bytes += entry.key().length + Integer.BYTES + (value == null ? 0 : value.length);
    }
    ByteBuffer out = ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    for (KeyValue entry : entries) {
      byte[] value = entry.value();
      out.put(entry.key()).putInt(value == null ? 0 : value.length + 1);
      if (value != null) {
        out.put(value);
      }
    }
    return out.array();
  }

  /** Reads to the end, and tells whether all was intact. */
  boolean areIntact() {
    try {
      while (next()) {}
      return true;
    } catch (JournalDamage e) {
      return false;
    }
  }

  @Override
  public boolean next() {
    read(null, valueBytes);
    if (remaining() == 0) {
      if ((int) checksum.getValue() != record.entryChecksum()) {
        throw damage("a record's entries do not match their checksum");
      }
      return false;
    }
    byte[] previous = key;
    key = new byte[keyLength];
    read(key, keyLength);
    read(lengthField, Integer.BYTES);
    long length = Integer.toUnsignedLong(Bytes.getInt(lengthField, 0)) - 1;
    if (Arrays.compareUnsigned(previous, key) >= 0 || !record.range().contains(key)) {
      throw damage("a record has a key that is out of place");
    }
    if (length > Math.min(remaining(), KeyValueChecks.MAX_VALUE_BYTES)) {
      throw damage("a record has a value that is too long");
    }
    valueBytes = (int) length;
    return true;
  }

  @Override
  public byte[] key() {
    return key;
  }

  @Override
  public byte @Nullable [] value() {
    if (valueBytes < 0) {
      return null;
    }
    byte[] value = new byte[valueBytes];
    read(value, valueBytes);
    valueBytes = 0;
    return value;
  }

  private long remaining() {
    return record.end() - position + buffer.remaining();
  }

  /** Fills an array, or with null skips as many bytes. */
  private void read(byte @Nullable [] into, int length) {
    for (int done = 0; done < length; ) {
      if (!buffer.hasRemaining()) {
        refill();
      }
      int count = Math.min(length - done, buffer.remaining());
      if (into == null) {
        buffer.position(buffer.position() + count);
      } else {
        buffer.get(into, done, count);
      }
      done += count;
    }
  }

  private void refill() {
    int count = (int) Math.min(buffer.capacity(), record.end() - position);
    if (count == 0 || file.readUpTo(position, buffer.array(), 0, count) < count) {
      throw damage("a record ends inside an entry");
    }
    checksum.update(buffer.array(), 0, count);
    buffer.clear().limit(count);
    position += count;
  }

  private JournalDamage damage(String problem) {
    return new JournalDamage(record.position(), problem);
  }
}
