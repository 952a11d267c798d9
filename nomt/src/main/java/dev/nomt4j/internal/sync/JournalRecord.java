package dev.nomt4j.internal.sync;

import dev.nomt4j.Head;
import dev.nomt4j.allocator.internal.io.Bytes;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The header of a record in the {@link SyncJournal}. The {@link JournalEntries} follow it.
 *
 * <pre>
 *  0  u32 CRC32C of the rest of the header
 *  4  u64 position | u64 synced | u8 kind
 * 21  u32 length of the entries | u32 their CRC32C
 * 29  u64 height | root
 * 69  first key | last key
 * </pre>
 *
 * @param synced the position up to which the file was durable when this was written
 */
record JournalRecord(
    long position,
    long synced,
    Kind kind,
    int entryBytes,
    int entryChecksum,
    Head head,
    InclusiveRange range) {
  private static final int KEYS = 69;

  /** The kinds, by their number from 1 on. */
  private static final List<Kind> KINDS = List.of(Kind.BASE, Kind.TARGET, Kind.CHUNK, Kind.CHANGES);

  /** What a record says of its head. */
  enum Kind {
    /** The store has this head. It is the first record, and only the first. */
    BASE,
    /** The caller trusts this head, and the sync now leads to it. */
    TARGET,
    /** At this head, the range holds these entries and no others. */
    CHUNK,
    /** These changes bring the range to this head. */
    CHANGES;

    boolean hasEntries() {
      return this == CHUNK || this == CHANGES;
    }
  }

  static int headerBytes(Scheme scheme) {
    return KEYS + 2 * scheme.keyLength();
  }

  long entriesStart() {
    return position + KEYS + 2L * range.first().length;
  }

  long end() {
    return entriesStart() + entryBytes;
  }

  byte[] encode() {
    byte[] bytes = new byte[KEYS + 2 * range.first().length];
    ByteBuffer out = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    out.position(Integer.BYTES)
        .putLong(position)
        .putLong(synced)
        .put((byte) (KINDS.indexOf(kind) + 1));
    out.putInt(entryBytes).putInt(entryChecksum).putLong(head.height()).put(head.root().toBytes());
    out.put(range.first()).put(range.last());
    return out.putInt(0, checksum(bytes)).array();
  }

  /** Returns null unless the bytes are a header that was written for this position. */
  static @Nullable JournalRecord decode(Scheme scheme, long position, byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    if (in.getInt() != checksum(bytes) || in.getLong() != position) {
      return null;
    }
    long synced = in.getLong();
    int kind = in.get() - 1;
    int entryBytes = in.getInt();
    int entryChecksum = in.getInt();
    Head head = new Head(in.getLong(), Root.of(take(in, Root.LENGTH)));
    var range = new InclusiveRange(take(in, scheme.keyLength()), take(in, scheme.keyLength()));
    boolean valid =
        kind >= 0
            && kind < KINDS.size()
            && synced <= position
            && entryBytes >= 0
            && range.contains(range.first());
    return valid
        ? new JournalRecord(
            position, synced, KINDS.get(kind), entryBytes, entryChecksum, head, range)
        : null;
  }

  private static byte[] take(ByteBuffer in, int length) {
    byte[] bytes = new byte[length];
    in.get(bytes);
    return bytes;
  }

  private static int checksum(byte[] header) {
    return Bytes.crc32c(header, Integer.BYTES, header.length - Integer.BYTES);
  }
}
