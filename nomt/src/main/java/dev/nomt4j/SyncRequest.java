package dev.nomt4j;

import dev.nomt4j.internal.sync.RangeRequests;
import dev.nomt4j.trie.Root;
import org.jspecify.annotations.Nullable;

/**
 * A range of keys that a {@link ResumableSync} needs from a peer. While it is open, other requests
 * keep clear of it, as long as there is other work. Thread-safe.
 *
 * <p>A peer that has both heads answers with {@link Snapshot#proveChanges(Snapshot, byte[], byte[],
 * int)}, and one that has only the target with {@link Snapshot#proveChunk(byte[], byte[], int)}.
 */
public final class SyncRequest implements AutoCloseable {
  private final RangeRequests.Hold hold;

  SyncRequest(RangeRequests.Hold hold) {
    this.hold = hold;
  }

  /** Returns the lowest key of the range, in a new array. */
  public byte[] firstKey() {
    return hold.range.first().clone();
  }

  /** Returns the highest key of the range, which is included, in a new array. */
  public byte[] lastKey() {
    return hold.range.last().clone();
  }

  /** Returns the head whose entries are wanted. */
  public Head target() {
    return hold.target;
  }

  /** Returns the head whose entries the sync has in this range, or null if it has none. */
  public @Nullable Head since() {
    return hold.since.root().equals(Root.EMPTY) ? null : hold.since;
  }

  /** Lets the next request have what is still missing of the range, answered or not. */
  @Override
  public void close() {
    hold.close();
  }

  @Override
  public String toString() {
    Head since = since();
    return "the keys %s at height %d%s"
        .formatted(hold.range, target().height(), since == null ? "" : ", since " + since.height());
  }
}
