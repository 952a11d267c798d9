package dev.nomt4j.internal.commit;

import dev.nomt4j.Head;
import dev.nomt4j.internal.block.Overlays;
import dev.nomt4j.internal.files.Mark;
import dev.nomt4j.internal.log.BodyOutput;
import dev.nomt4j.internal.log.LogWriter;
import dev.nomt4j.internal.log.RecordHeader;
import dev.nomt4j.internal.log.RecordHeader.Kind;
import dev.nomt4j.internal.read.View;
import dev.nomt4j.overlay.internal.frozen.Fork;
import dev.nomt4j.overlay.internal.layer.Priors;
import dev.nomt4j.overlay.internal.layer.Run;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.Cell;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.page.TrieSource.CellSink;
import java.util.Objects;

/** Writes forks to the log, with the cells that they replace if the store keeps history. */
final class Journal {
  private static final int BATCH_KEYS = 4096;

  private final LogWriter log;
  private final Overlays overlays;
  private final int history;
  private final long segmentBytes;

  Journal(LogWriter log, Overlays overlays, int history, long segmentBytes) {
    this.log = log;
    this.overlays = overlays;
    this.history = history;
    this.segmentBytes = segmentBytes;
  }

  /** Appends a frozen fork's record, and returns the mark that it leads to. Nothing is synced. */
  Mark append(Fork fork, Mark before, long previous) {
    long parentHeight = before.head().height();
    if (log.segmentBytes() >= segmentBytes) {
      log.roll(parentHeight);
    }
    Kind kind =
        fork.height() > parentHeight
            ? Kind.COMMIT
            : fork.height() < parentHeight ? Kind.ROLLBACK : Kind.AMEND;
    RecordHeader header =
        new RecordHeader(
            log.end(),
            kind,
            history > 0 && kind != Kind.ROLLBACK,
            log.synced(),
            fork.height(),
            Math.max(before.oldest(history), fork.height() - history),
            previous,
            fork.root(),
            fork.parentRoot());
    log.append(header, out -> writeBody(fork, header.hasPriors(), out));
    return markAfter(header, fork, log.end());
  }

  static Mark markAfter(RecordHeader header, Fork fork, long end) {
    // History skips a rollback, and with it the commits that it undid.
    long lastRecord = header.kind() == Kind.ROLLBACK ? header.previous() : header.position();
    Head head = new Head(fork.height(), fork.root());
    return new Mark(head, fork.keyCount(), header.oldest(), lastRecord, end);
  }

  private void writeBody(Fork fork, boolean withPriors, BodyOutput out) {
    Fork.Content content = Objects.requireNonNull(fork.content());
    CellSink toLog = (index, bytes, offset, length) -> out.cell(bytes, offset, length);
    try (View parent = overlays.viewOf(Objects.requireNonNull(fork.parent()), "build on")) {
      for (Space space : Space.WRITTEN) {
        Run run = content.layer().run(space);
        Changes changes = run.changes();
        PriorCells priors = new PriorCells(parent, run, content.priors());
        out.count(changes.size());
        for (int i = 0; i < changes.size(); i++) {
          out.key(changes.bytes(), changes.keyOffset(i), changes.keyLength(i));
          if (changes.cellLength(i) == Changes.ABSENT) {
            out.noCell();
          }
          run.cell(i, i, toLog);
          if (withPriors && !priors.pass(i, toLog)) {
            out.noCell();
          }
        }
      }
    }
  }

  /**
   * Finds the cells that a run replaces: among those that hashing kept, or else short ones a batch
   * at a time and long ones singly, so that memory stays bounded whatever their size.
   */
  private static final class PriorCells {
    private final View parent;
    private final Run run;
    private final Priors ofState;
    private final KeyList keys = new KeyList();
    private Priors batch = new Priors(0, 0);
    private int batchStart;
    private int batchEnd;

    PriorCells(View parent, Run run, Priors ofState) {
      this.parent = parent;
      this.run = run;
      this.ofState = ofState;
    }

    /** Passes on the prior cell of a change, if there is one. Indexes must ascend. */
    boolean pass(int index, CellSink sink) {
      Priors known = ofState;
      int at = index;
      if (run.space() != Space.STATE || known.length(at) == Priors.NOT_KEPT) {
        if (index >= batchEnd) {
          readBatch(index);
        }
        known = batch;
        at = index - batchStart;
      }
      int length = known.length(at);
      if (length == Priors.NOT_KEPT) {
        parent.cells(run.space(), keys(index, index + 1), sink);
      } else if (length != Changes.ABSENT) {
        sink.accept(index, known.bytes(), known.offset(at), length);
      }
      return length != Changes.ABSENT;
    }

    private void readBatch(int start) {
      batchStart = start;
      batchEnd = Math.min(run.changes().size(), start + BATCH_KEYS);
      batch = new Priors(batchEnd - start, Cell.MAX_BARE_BYTES);
      parent.cells(run.space(), keys(start, batchEnd), batch);
    }

    private KeyList keys(int from, int to) {
      Changes changes = run.changes();
      keys.clear();
      for (int i = from; i < to; i++) {
        keys.add(changes.bytes(), changes.keyOffset(i), changes.keyLength(i));
      }
      return keys;
    }
  }
}
