package dev.nomt4j.internal.block;

import dev.nomt4j.overlay.internal.layer.Space;
import org.jspecify.annotations.Nullable;

/** Writes to a block until that would take too much memory, and ignores the rest. */
public final class BoundedFill {
  private final PendingBlock block;
  private final long limitBytes;
  private boolean overflowed;

  public BoundedFill(PendingBlock block, long limitBytes) {
    this.block = block;
    this.limitBytes = limitBytes;
  }

  public void write(Space space, byte[] key, byte @Nullable [] cell) {
    if (!overflowed) {
      block.write(space, key, cell);
      overflowed = block.heapToHash() > limitBytes;
    }
  }

  public boolean hasOverflowed() {
    return overflowed;
  }
}
