package dev.nomt4j.internal.sync;

import dev.nomt4j.Head;
import dev.nomt4j.allocator.NewerFormatException;
import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.allocator.internal.io.Bytes;
import dev.nomt4j.allocator.internal.io.Directory;
import dev.nomt4j.allocator.internal.io.StoreFile;
import dev.nomt4j.allocator.internal.io.Volume;
import dev.nomt4j.allocator.internal.page.FileHeader;
import dev.nomt4j.internal.files.StoreFiles;
import dev.nomt4j.internal.monitor.Diagnostics;
import dev.nomt4j.internal.sync.JournalRecord.Kind;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import java.lang.System.Logger.Level;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The file that holds what a sync has verified so far: a file header, then {@link JournalRecord}s.
 * The first names the store's head, and the file means nothing once the store has another.
 *
 * <p>All in it can be fetched again, and any of its beginnings is a valid journal. So a torn end
 * and damage have one remedy, which is to cut the file there. Its user has the writer lock.
 */
public final class SyncJournal implements AutoCloseable {
  private static final String NAME = "sync-journal";
  private static final int COPY_BYTES = 256 << 10;
  private static final long FIRST_RECORD = FileHeader.BYTES;

  private final StoreFiles files;
  private final Scheme scheme;
  private final StoreFile file;
  private long end;
  private long synced;

  private SyncJournal(StoreFiles files, Volume.Mode mode) {
    this.files = files;
    scheme = files.scheme();
    file = files.directory().open(NAME, mode);
  }

  /** Opens the journal that was begun at a head and makes it durable, or else begins one. */
  static SyncJournal resume(StoreFiles files, Head base) {
    Directory directory = files.directory();
    boolean exists = directory.list().contains(NAME);
    SyncJournal journal = new SyncJournal(files, exists ? Volume.Mode.WRITE : Volume.Mode.CREATE);
    try {
      if (journal.startsAt(base)) {
        journal.secure();
      } else {
        journal.begin(base);
      }
      directory.sync();
      return journal;
    } catch (RuntimeException | Error e) {
      try (journal) {
        throw e;
      }
    }
  }

  /** Deletes a journal that a store with this head has no use for. */
  public static void deleteIfOutdated(StoreFiles files, Head head) {
    if (!files.directory().list().contains(NAME)) {
      return;
    }
    try (SyncJournal journal = new SyncJournal(files, Volume.Mode.READ)) {
      if (journal.startsAt(head)) {
        return;
      }
    } catch (NewerFormatException e) {
      return; // The release that wrote it can tell.
    }
    files.directory().delete(NAME);
  }

  /** Returns the position of the record that follows the base's. */
  long start() {
    return FIRST_RECORD + JournalRecord.headerBytes(scheme);
  }

  /**
   * Passes on the records after the base's, oldest first.
   *
   * @throws JournalDamage if one has changed since the journal was opened
   */
  void forEach(Consumer<JournalRecord> action) {
    for (long position = start(); position < end; ) {
      JournalRecord record = read(position);
      if (record == null) {
        throw new JournalDamage(position, "a record does not match its checksum");
      }
      action.accept(record);
      position = record.end();
    }
  }

  JournalEntries entries(JournalRecord record) {
    return new JournalEntries(file, record);
  }

  /** Adds a record that says something of a head, but of no keys. */
  JournalRecord append(Kind kind, Head head) {
    return append(kind, head, InclusiveRange.all(scheme), new byte[0]);
  }

  /** Adds a record, which is durable after the next {@link #sync}. */
  JournalRecord append(Kind kind, Head head, InclusiveRange range, byte[] entries) {
    int checksum = Bytes.crc32c(entries, 0, entries.length);
    var record = new JournalRecord(end, synced, kind, entries.length, checksum, head, range);
    byte[] header = record.encode();
    file.write(end, header, 0, header.length);
    for (int at = 0; at < entries.length; at += COPY_BYTES) {
      file.write(
          record.entriesStart() + at, entries, at, Math.min(COPY_BYTES, entries.length - at));
    }
    end = record.end();
    return record;
  }

  void sync() {
    file.sync();
    synced = end;
  }

  /** Durably forgets the record at a position, and all later ones, so that none can come back. */
  void cut(long position) {
    file.truncate(position);
    end = position;
    sync();
  }

  StoreDamagedException damaged(JournalDamage damage) {
    return file.damaged(damage.recordPosition, damage.problem);
  }

  /** Closes the file, and durably deletes it. */
  void delete() {
    close();
    files.directory().delete(NAME);
    files.directory().sync();
  }

  @Override
  public void close() {
    file.close();
  }

  private boolean startsAt(Head base) {
    try {
      FileHeader.check(file, FileHeader.Kind.SYNC, files.meta().storeId());
    } catch (StoreDamagedException e) {
      return false;
    }
    JournalRecord first = read(FIRST_RECORD);
    return first != null && first.kind() == Kind.BASE && first.head().equals(base);
  }

  private void begin(Head base) {
    cut(0);
    byte[] header = new byte[FileHeader.BYTES];
    FileHeader.encode(header, FileHeader.Kind.SYNC, files.meta().storeId());
    file.write(0, header, 0, header.length);
    end = FIRST_RECORD;
    append(Kind.BASE, base);
  }

  /** Finds the last whole record, and makes it the durable end. Only the tail is read in full. */
  private void secure() {
    long size = file.size();
    long tail = 0;
    end = start();
    for (JournalRecord record; (record = read(end)) != null && record.end() <= size; ) {
      tail = record.synced();
      end = record.end();
    }
    long unsure = tail;
    try {
      forEach(
          record -> {
            if (record.position() >= unsure && !entries(record).areIntact()) {
              throw new JournalDamage(record.position(), "a record is torn");
            }
          });
    } catch (JournalDamage torn) {
      end = torn.recordPosition;
    }
    if (end < size) {
      String dropped = " drops " + (size - end) + " torn or damaged bytes at byte " + end;
      Diagnostics.log(Level.INFO, file.location() + dropped, null);
    }
    rewrite(Math.max(0, Math.min(tail, end)));
    cut(end);
  }

  /** After a failed sync, the system's cache shows bytes that no later sync writes by itself. */
  private void rewrite(long from) {
    byte[] bytes = new byte[(int) Math.min(COPY_BYTES, end - from)];
    for (long position = from; position < end; position += bytes.length) {
      int count = (int) Math.min(bytes.length, end - position);
      file.read(position, bytes, 0, count);
      file.write(position, bytes, 0, count);
    }
  }

  private @Nullable JournalRecord read(long position) {
    byte[] header = new byte[JournalRecord.headerBytes(scheme)];
    return file.readUpTo(position, header, 0, header.length) < header.length
        ? null
        : JournalRecord.decode(scheme, position, header);
  }
}
