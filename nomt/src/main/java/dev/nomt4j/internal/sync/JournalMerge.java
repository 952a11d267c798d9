package dev.nomt4j.internal.sync;

import dev.nomt4j.internal.read.MergedCursor;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.internal.sync.JournalRecord.Kind;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.PriorityQueue;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What a whole journal changes in the store's state, in key order.
 *
 * <p>The newest record to speak of a key counts, and a chunk speaks of every key in its range: it
 * deletes those that it lacks. A record is open only while the merge is in its range. Each brought
 * its range to a newer target, so no more are open at once than the sync has had targets.
 */
final class JournalMerge {
  private static final Comparator<JournalRecord> BY_FIRST_KEY =
      Comparator.<JournalRecord, byte[]>comparing(
              record -> record.range().first(), Arrays::compareUnsigned)
          .thenComparingLong(JournalRecord::position);

  /** The store's own keys are older than any record. */
  private static final long IN_STORE = -1;

  private final SyncJournal journal;
  private final StateView base;
  private final int batchRecords;

  /** The next records to open. More are found by another pass over the headers. */
  private final NavigableSet<JournalRecord> batch = new TreeSet<>(BY_FIRST_KEY);

  private @Nullable JournalRecord lastOpened;
  private boolean hasMoreBatches = true;
  private final PriorityQueue<Source> open = new PriorityQueue<>();

  /** The chunks whose ranges the merge has entered, and perhaps left. */
  private final List<JournalRecord> chunks = new ArrayList<>();

  /** Sources are ordered by their current keys, and then newest first. */
  private record Source(EntrySource entries, long position) implements Comparable<Source> {
    @Override
    public int compareTo(Source other) {
      int order = Arrays.compareUnsigned(entries.key(), other.entries.key());
      return order != 0 ? order : Long.compare(other.position, position);
    }
  }

  /** Holds the headers of at most {@code batchRecords} records that are not open. */
  JournalMerge(SyncJournal journal, StateView base, int batchRecords) {
    this.journal = journal;
    this.base = base;
    this.batchRecords = batchRecords;
  }

  /**
   * Passes on each key with its value, or with null to delete it.
   *
   * @throws JournalDamage after which all that was passed on is void
   */
  void forEach(BiConsumer<byte[], byte @Nullable []> action) {
    for (openRecords(); !open.isEmpty(); openRecords()) {
      Source newest = open.remove();
      byte[] key = newest.entries.key();
      action.accept(key, isReplaced(key, newest.position) ? null : newest.entries.value());
      while (!open.isEmpty() && Arrays.equals(open.element().entries.key(), key)) {
        advance(open.remove());
      }
      advance(newest);
    }
  }

  /** Opens each record whose range starts at or before the next key. */
  private void openRecords() {
    while (hasUnopened()) {
      JournalRecord record = batch.first();
      byte[] first = record.range().first();
      if (!open.isEmpty() && Arrays.compareUnsigned(open.element().entries.key(), first) < 0) {
        return;
      }
      lastOpened = batch.pollFirst();
      advance(new Source(journal.entries(record), record.position()));
      if (record.kind() == Kind.CHUNK) {
        chunks.removeIf(chunk -> Arrays.compareUnsigned(chunk.range().last(), first) < 0);
        chunks.add(record);
        advance(new Source(new StoredKeys(base, record.range()), IN_STORE));
      }
    }
  }

  private boolean hasUnopened() {
    if (batch.isEmpty() && hasMoreBatches) {
      hasMoreBatches = false;
      journal.forEach(this::offer);
    }
    return !batch.isEmpty();
  }

  private void offer(JournalRecord record) {
    if (record.kind().hasEntries()
        && (lastOpened == null || BY_FIRST_KEY.compare(lastOpened, record) < 0)) {
      batch.add(record);
      if (batch.size() > batchRecords) {
        batch.pollLast();
        hasMoreBatches = true;
      }
    }
  }

  private boolean isReplaced(byte[] key, long position) {
    for (JournalRecord chunk : chunks) {
      if (chunk.position() > position && chunk.range().contains(key)) {
        return true;
      }
    }
    return false;
  }

  private void advance(Source source) {
    if (source.entries.next()) {
      open.add(source);
    }
  }

  /** A delete of each key that the store has in a range. */
  private static final class StoredKeys implements EntrySource {
    private final MergedCursor cursor;
    private byte[] key = {};

    StoredKeys(StateView base, InclusiveRange range) {
      byte[] end = Arrays.copyOf(range.last(), range.last().length + 1);
      cursor = base.cursor(Space.STATE, List.of(), range.first(), end, false);
    }

    @Override
    public boolean next() {
      boolean found = cursor.next();
      key = found ? cursor.key() : key;
      return found;
    }

    @Override
    public byte[] key() {
      return key;
    }

    @Override
    public byte @Nullable [] value() {
      return null;
    }
  }
}
