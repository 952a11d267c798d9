package dev.nomt4j.internal.read;

import dev.nomt4j.overlay.internal.layer.RunMerge;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.trie.internal.keys.Changes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An ordered walk through runs of changes laid over stored entries. */
public final class MergedCursor implements EntryCursor {
  private final EntryCursor stored;
  private final RunMerge newer;
  private final boolean reverse;

  private boolean hasStored;
  private boolean hasNewer;

  /** How the newer key compares with the stored one. A side that is not ahead has been used. */
  private int order;

  MergedCursor(
      EntryCursor stored,
      List<SortedRun> runs,
      byte[] low,
      byte @Nullable [] high,
      boolean reverse) {
    this.reverse = reverse;
    newer = new RunMerge(runs, low, high, reverse);
    this.stored = stored;
  }

  @Override
  public boolean next() {
    while (nextOrDelete()) {
      if (!isDelete()) {
        return true;
      }
    }
    return false;
  }

  @Override
  public boolean nextOrDelete() {
    if (order >= 0) {
      hasStored = stored.nextOrDelete();
    }
    if (order <= 0) {
      hasNewer = newer.next();
    }
    if (!hasNewer) {
      order = 1;
      return hasStored;
    }
    Changes changes = newer.run().changes();
    order = hasStored ? stored.compareFrom(changes, newer.index()) * (reverse ? -1 : 1) : -1;
    return true;
  }

  @Override
  public boolean isDelete() {
    return order <= 0
        ? newer.run().changes().cellLength(newer.index()) == Changes.ABSENT
        : stored.isDelete();
  }

  @Override
  public byte[] key() {
    return order <= 0 ? newer.run().changes().key(newer.index()) : stored.key();
  }

  @Override
  public byte[] cell() {
    return order <= 0 ? newer.run().copyOfCell(newer.index()) : stored.cell();
  }
}
