package dev.nomt4j.internal.commit;

import dev.nomt4j.CommitListener;
import dev.nomt4j.CommitOutcomeUnknownException;
import dev.nomt4j.Head;
import dev.nomt4j.internal.block.Draft;
import dev.nomt4j.internal.block.History;
import dev.nomt4j.internal.block.Overlays;
import dev.nomt4j.internal.block.Parts;
import dev.nomt4j.internal.block.Staleness;
import dev.nomt4j.internal.files.Base;
import dev.nomt4j.internal.files.Mark;
import dev.nomt4j.internal.log.LogWriter;
import dev.nomt4j.internal.monitor.Diagnostics;
import dev.nomt4j.internal.monitor.Health;
import dev.nomt4j.internal.monitor.Meters;
import dev.nomt4j.internal.read.View;
import dev.nomt4j.overlay.internal.frozen.Forest;
import dev.nomt4j.overlay.internal.frozen.Fork;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/** Moves the head. Its caller has the store's {@link Turn}. */
public final class Committer {
  private final Overlays overlays;
  private final Forest<Base> forest;
  private final LogWriter log;
  private final Journal journal;
  private final Checkpointer checkpointer;
  private final List<CommitListener> listeners;
  private final Health health;
  private final Meters meters;

  public Committer(
      Parts parts, LogWriter log, Checkpointer checkpointer, List<CommitListener> listeners) {
    this.overlays = parts.overlays();
    this.forest = overlays.forest;
    this.log = log;
    this.checkpointer = checkpointer;
    this.listeners = listeners;
    this.health = parts.health();
    this.meters = parts.meters();
    journal = new Journal(log, overlays, parts.history(), parts.tuning().segmentBytes());
  }

  /** Commits a frozen fork after its uncommitted ancestors, with one sync for all. */
  public Head commit(Fork tip, boolean sync) {
    if (tip.status() != Fork.Status.FROZEN) {
      throw Staleness.of(tip, "commit", forest.head().top());
    }
    List<Fork> line = new ArrayList<>(List.of(tip));
    line.addAll(tip.ancestors());
    line.remove(line.size() - 1);
    Collections.reverse(line);
    return advance(line, overlays.mark().lastRecord(), sync);
  }

  /** Goes back to a height in the history window. */
  public Head rollback(History history, long height) {
    Fork fork;
    long lastRecord;
    try (View head = overlays.viewOfHead();
        Draft undo = overlays.newDraft()) {
      lastRecord = history.undo(head, height, undo);
      fork = overlays.freeze(undo, head, height, false, List.of());
    }
    return advance(List.of(fork), lastRecord, true);
  }

  /** Tells the listeners of a head that was loaded rather than committed. */
  public void announce(Head head) {
    for (CommitListener listener : listeners) {
      tell(() -> listener.committed(head));
    }
  }

  private Head advance(List<Fork> line, long previous, boolean sync) {
    List<Mark> marks = makeDurable(line, previous, sync);
    for (int i = 0; i < line.size(); i++) {
      publish(line.get(i), marks.get(i));
    }
    checkpointer.keepUp();
    return marks.get(marks.size() - 1).head();
  }

  private List<Mark> makeDurable(List<Fork> line, long firstPrevious, boolean sync) {
    List<Mark> marks = new ArrayList<>(line.size());
    Mark mark = overlays.mark();
    long from = log.end();
    long started = System.nanoTime();
    try {
      for (Fork fork : line) {
        mark = journal.append(fork, mark, marks.isEmpty() ? firstPrevious : mark.lastRecord());
        marks.add(mark);
      }
      long written = System.nanoTime();
      if (sync) {
        log.sync();
      }
      long synced = System.nanoTime();
      meters.logNanos.add(written - started);
      meters.syncNanos.add(synced - written);
      Diagnostics.committed(
          mark.head().height(), log.end() - from, written - started, synced - written);
      return marks;
    } catch (RuntimeException | Error e) {
      health.fail(e);
      throw new CommitOutcomeUnknownException(line.get(line.size() - 1).height(), e);
    }
  }

  private void publish(Fork fork, Mark mark) {
    long before = forest.head().top().height();
    List<Runnable> actions = Objects.requireNonNull(fork.content()).afterCommit();
    try {
      forest.commit(fork, base -> base.withMark(mark));
    } catch (RuntimeException | Error e) {
      health.fail(e); // The log is now ahead of the head, and only recovery can join them.
      throw e;
    }
    if (fork.height() > before) {
      meters.commits.increment();
      announce(mark.head());
    } else if (fork.height() < before) {
      for (CommitListener listener : listeners) {
        tell(() -> listener.rolledBack(mark.head()));
      }
    }
    actions.forEach(Committer::tell);
  }

  /** A listener's failure is its own: the commit stands, and the others still hear of it. */
  private static void tell(Runnable listener) {
    try {
      listener.run();
    } catch (RuntimeException | Error e) {
      Diagnostics.log(Level.WARNING, "a commit listener failed", e);
    }
  }
}
