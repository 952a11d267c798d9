package dev.nomt4j.internal.read;

import dev.nomt4j.internal.log.ChangeCursor;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Some entries, with changes applied. */
final class PatchedCursor implements EntryCursor {
  private final ChangeCursor newer;
  private final EntryCursor older;
  private final int direction;
  private boolean olderIsUsed = true;
  private byte @Nullable [] olderKey;
  private byte[] key = {};

  /** The current cell if it comes from a change. */
  private byte @Nullable [] cell;

  PatchedCursor(ChangeCursor newer, EntryCursor older, boolean reverse) {
    this.newer = newer;
    this.older = older;
    direction = reverse ? -1 : 1;
  }

  @Override
  public boolean next() {
    while (true) {
      if (olderIsUsed) {
        olderKey = older.next() ? older.key() : null;
      }
      byte[] changed = nextChange();
      if (changed == null) {
        olderIsUsed = olderKey != null;
        key = olderKey == null ? key : olderKey;
        cell = null;
        return olderIsUsed;
      }
      key = changed;
      cell = newer.cell();
      olderIsUsed = Arrays.equals(key, olderKey);
      newer.advance();
      if (cell != null) {
        return true;
      }
    }
  }

  @Override
  public byte[] key() {
    return key.clone();
  }

  @Override
  public byte[] cell() {
    return cell == null ? older.cell() : cell.clone();
  }

  /** Returns the key of the next change, or null if the older entry comes first. */
  private byte @Nullable [] nextChange() {
    for (byte[] changed; (changed = newer.key()) != null; newer.advance()) {
      if (olderKey != null && Arrays.compareUnsigned(changed, olderKey) * direction > 0) {
        return null;
      }
      if (newer.applies()) {
        return changed;
      }
    }
    return null;
  }
}
