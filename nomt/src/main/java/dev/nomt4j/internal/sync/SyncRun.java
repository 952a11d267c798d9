package dev.nomt4j.internal.sync;

import dev.nomt4j.Head;
import dev.nomt4j.allocator.StoreException;
import dev.nomt4j.internal.commit.WriterLock;
import dev.nomt4j.internal.files.StoreFiles;
import dev.nomt4j.internal.monitor.Diagnostics;
import dev.nomt4j.internal.sync.JournalRecord.Kind;
import dev.nomt4j.internal.sync.RangeHeads.Piece;
import dev.nomt4j.trie.Scheme;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.MutableBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A sync from its beginning or resuming to its end. It reserves the writer lock all that time, so
 * the store keeps the head that the journal builds on. Thread-safe.
 */
public final class SyncRun {
  private enum Status {
    OPEN,
    FINISHED,
    CLOSED
  }

  private final Scheme scheme;
  private final Head base;
  private final WriterLock writerLock;
  private final SyncInstaller installer;
  private final SyncJournal journal;
  private final RangeRequests requests = new RangeRequests();

  /** Never ahead of what the journal holds durably. */
  private volatile RangeHeads heads;

  private volatile Status status = Status.OPEN;

  /** Starts on a store that has no layers. The caller has the writer lock. */
  public SyncRun(
      StoreFiles files, Head base, Head target, WriterLock writerLock, SyncInstaller installer) {
    scheme = files.scheme();
    this.base = base;
    this.writerLock = writerLock;
    this.installer = installer;
    checkAbove(target);
    installer.ensureMaySkipHeights();
    heads = new RangeHeads(scheme, base);
    journal = SyncJournal.resume(files, base);
    writerLock.reserveFor(this, "a sync");
    useJournal(() -> replay(target));
  }

  public Head target() {
    return heads.target();
  }

  public boolean isComplete() {
    return heads.isComplete();
  }

  public double progress() {
    return heads.progress();
  }

  /** Returns a hold on some keys that are missing, or null if none is. */
  public RangeRequests.@Nullable Hold nextRequest() {
    RangeHeads now = heads;
    synchronized (now) {
      if (now.isComplete()) {
        return null;
      }
      ensureOpen();
      return requests.next(now.missing(), now.target());
    }
  }

  /** Verifies a proof, durably keeps what is new in it, and tells whether anything was. */
  public boolean accept(byte[] proof) {
    ProvedRanges proved = ProvedRanges.check(scheme, proof);
    MutableBoolean useful = new MutableBoolean();
    writerLock.hold(
        () -> {
          List<Piece> parts = heads.usefulParts(proved);
          useful.set(!parts.isEmpty());
          if (useful.get()) {
            change(() -> useJournal(() -> keep(proved, parts)));
          }
        });
    return useful.get();
  }

  public void follow(Head target) {
    checkAbove(target);
    change(() -> useJournal(() -> aimAt(heads, target)));
  }

  public Head finish() {
    change(this::install);
    return heads.target();
  }

  /** Ends the sync, and deletes its journal. */
  public void discard() {
    change(
        () -> {
          end(Status.CLOSED);
          journal.delete();
        });
  }

  /** Ends the sync, unless it has ended, and leaves its journal for the next. */
  public void close() {
    writerLock.hold(() -> end(Status.CLOSED));
  }

  private void replay(Head target) {
    RangeHeads replayed = new RangeHeads(scheme, base);
    journal.forEach(replayed::apply);
    aimAt(replayed, target);
    heads = replayed;
  }

  private void aimAt(RangeHeads ranges, Head target) {
    if (!ranges.target().equals(target)) {
      JournalRecord record = journal.append(Kind.TARGET, target);
      journal.sync();
      ranges.apply(record);
    }
  }

  private void keep(ProvedRanges proved, List<Piece> parts) {
    Kind kind = proved.oldRoot() == null ? Kind.CHUNK : Kind.CHANGES;
    List<JournalRecord> records = new ArrayList<>();
    for (Piece part : parts) {
      byte[] entries = JournalEntries.encode(proved.entriesIn(part.range()));
      records.add(journal.append(kind, part.head(), part.range(), entries));
    }
    journal.sync();
    records.forEach(heads::apply);
  }

  private void install() {
    Head target = heads.target();
    if (!heads.isComplete()) {
      throw new IllegalStateException(
          "no proof has brought the keys %s to height %d"
              .formatted(heads.missing().get(0).range(), target.height()));
    }
    JournalDamage damage = installer.install(journal, target).orElse(null);
    if (damage != null) {
      useJournal(
          () -> {
            journal.cut(damage.recordPosition);
            replay(target);
          });
      throw journal.damaged(damage);
    }
    try {
      end(Status.FINISHED);
      journal.delete();
    } catch (StoreException e) {
      Diagnostics.log(Level.WARNING, "a finished sync's journal stays until the next opening", e);
    }
    installer.announce(target);
  }

  /** A failure leaves the file's end unknown until it is resumed. The store is not harmed. */
  private void useJournal(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException | Error e) {
      end(Status.CLOSED);
      if (e instanceof JournalDamage damage) {
        throw journal.damaged(damage);
      }
      throw e;
    }
  }

  private void change(Runnable work) {
    writerLock.hold(
        () -> {
          ensureOpen();
          writerLock.changeAs(
              this,
              () -> {
                work.run();
                return this;
              });
        });
  }

  private void end(Status outcome) {
    if (status == Status.OPEN) {
      status = outcome;
      writerLock.endReservation();
      journal.close();
    }
  }

  private void ensureOpen() {
    if (status != Status.OPEN) {
      throw new IllegalStateException(
          status == Status.FINISHED ? "the sync has finished" : "the sync is closed");
    }
  }

  private void checkAbove(Head target) {
    if (target.height() <= base.height()) {
      throw new IllegalArgumentException(
          "a sync must lead above the store's height, %d, and not to %d"
              .formatted(base.height(), target.height()));
    }
  }
}
