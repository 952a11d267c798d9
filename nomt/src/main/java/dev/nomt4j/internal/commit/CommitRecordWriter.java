package dev.nomt4j.internal.commit;

import dev.nomt4j.Head;
import dev.nomt4j.internal.block.OverlayStore;
import dev.nomt4j.internal.files.CommitPoint;
import dev.nomt4j.internal.log.BodyOutput;
import dev.nomt4j.internal.log.LogWriter;
import dev.nomt4j.internal.log.RecordHeader;
import dev.nomt4j.internal.log.RecordHeader.Kind;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.overlay.internal.frozen.FrozenOverlay;
import dev.nomt4j.overlay.internal.layer.PriorCells;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.Cell;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.page.TrieSource.CellSink;
import java.util.Objects;

/** Writes overlays to the log, with the cells that they replace if the store keeps history. */
public final class CommitRecordWriter {
  private static final int BATCH_KEYS = 4096;

  private final LogWriter log;
  private final OverlayStore overlays;
  private final int history;
  private final long segmentBytes;

  public CommitRecordWriter(LogWriter log, OverlayStore overlays, int history, long segmentBytes) {
    this.log = log;
    this.overlays = overlays;
    this.history = history;
    this.segmentBytes = segmentBytes;
  }

  /**
   * Appends a frozen overlay's record, and returns the commit point that it leads to. Nothing is
   * synced.
   */
  CommitPoint append(FrozenOverlay frozen, CommitPoint before, long previous) {
    long parentHeight = before.head().height();
    if (log.segmentBytes() >= segmentBytes) {
      log.roll(parentHeight);
    }
    Kind kind =
        frozen.height() > parentHeight
            ? Kind.COMMIT
            : frozen.height() < parentHeight ? Kind.ROLLBACK : Kind.AMEND;
    RecordHeader header =
        new RecordHeader(
            log.end(),
            kind,
            history > 0 && kind != Kind.ROLLBACK,
            log.synced(),
            frozen.height(),
            Math.max(before.oldest(history), frozen.height() - history),
            previous,
            frozen.root(),
            frozen.parentRoot());
    log.append(header, out -> writeBody(frozen, header.hasPriors(), out));
    return before.after(header, log.end(), frozen.keyCount());
  }

  /** Appends an amendment that changes no key, and only moves the start of the history window. */
  CommitPoint appendPrune(CommitPoint before, long oldest) {
    Head head = before.head();
    RecordHeader header =
        new RecordHeader(
            log.end(),
            Kind.AMEND,
            true,
            log.synced(),
            head.height(),
            oldest,
            before.lastRecord(),
            head.root(),
            head.root());
    log.append(header, out -> Space.WRITTEN.forEach(space -> out.count(0)));
    return before.after(header, log.end(), before.keyCount());
  }

  private void writeBody(FrozenOverlay frozen, boolean withPriors, BodyOutput out) {
    FrozenOverlay.Content content = Objects.requireNonNull(frozen.content());
    CellSink toLog = (index, bytes, offset, length) -> out.cell(bytes, offset, length);
    try (StateView parent = overlays.viewOf(Objects.requireNonNull(frozen.parent()), "build on")) {
      for (Space space : Space.WRITTEN) {
        SortedRun run = content.layer().run(space);
        Changes changes = run.changes();
        PriorReader priors = new PriorReader(parent, run, content.priors());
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
  private static final class PriorReader {
    private final StateView parent;
    private final SortedRun run;
    private final PriorCells ofState;
    private final KeyList keys = new KeyList();
    private PriorCells batch = new PriorCells(0, 0);
    private int batchStart;
    private int batchEnd;

    PriorReader(StateView parent, SortedRun run, PriorCells ofState) {
      this.parent = parent;
      this.run = run;
      this.ofState = ofState;
    }

    /** Passes on the prior cell of a change, if there is one. Indexes must ascend. */
    boolean pass(int index, CellSink sink) {
      PriorCells known = ofState;
      int at = index;
      if (run.space() != Space.STATE || known.length(at) == PriorCells.NOT_KEPT) {
        if (index >= batchEnd) {
          readBatch(index);
        }
        known = batch;
        at = index - batchStart;
      }
      int length = known.length(at);
      if (length == PriorCells.NOT_KEPT) {
        parent.cells(run.space(), keys(index, index + 1), sink);
      } else if (length != Changes.ABSENT) {
        sink.accept(index, known.bytes(), known.offset(at), length);
      }
      return length != Changes.ABSENT;
    }

    private void readBatch(int start) {
      batchStart = start;
      batchEnd = Math.min(run.changes().size(), start + BATCH_KEYS);
      batch = new PriorCells(batchEnd - start, Cell.MAX_BARE_BYTES);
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
