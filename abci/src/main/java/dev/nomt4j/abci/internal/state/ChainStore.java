package dev.nomt4j.abci.internal.state;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.nomt4j.Change;
import dev.nomt4j.Head;
import dev.nomt4j.Nomt;
import dev.nomt4j.Overlay;
import dev.nomt4j.ResumableSync;
import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import dev.nomt4j.trie.Root;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The store as a chain's state. Thread-safe.
 *
 * <p>CometBFT must be told the height 0 until the first block is committed, and a store has no keys
 * at that height. So the genesis stays in memory, and is committed as part of the first block.
 *
 * <p>If that block's height is above 1, the empty store is moved to the height below it. A note in
 * aux, which is committed first, tells that the heights below the first are not the chain's.
 */
public final class ChainStore {
  private static final byte[] FIRST_HEIGHT_KEY = "nomt4j-abci/first-height".getBytes(US_ASCII);
  private static final long MAX_FIRST_HEIGHT = 1L << 62;

  private final Nomt store;
  private volatile long firstHeight;
  private volatile @Nullable List<Change> genesis;

  public ChainStore(Nomt store) {
    this.store = store;
    try (Snapshot head = store.snapshot()) {
      byte[] noted = head.aux().get(FIRST_HEIGHT_KEY);
      firstHeight = noted == null ? 1 : ByteBuffer.wrap(noted).getLong();
    }
  }

  /** Returns the last committed block's height and root, or null if there is none. */
  public @Nullable Head lastBlock() {
    Head head = store.head();
    return head.height() < firstHeight ? null : head;
  }

  /** Tells whether there is a state for the next block to start from. */
  boolean hasBegun() {
    return genesis != null || lastBlock() != null;
  }

  long nextHeight() {
    return store.head().height() + 1;
  }

  /** Returns the lowest of the chain's heights that can be read. */
  public long oldestHeight() {
    return Math.max(firstHeight, store.oldestHeight());
  }

  /** Takes the genesis from an overlay of the empty store, and drops that. */
  void begin(Overlay state, long initialHeight) throws ProtocolException {
    List<Change> changes = state.changes();
    state.drop();
    if (initialHeight > MAX_FIRST_HEIGHT) {
      throw new ProtocolException("the initial height is at most 2^62, not " + initialHeight);
    } else if (firstHeight > 1 && initialHeight != firstHeight) {
      throw new ProtocolException(
          "this store was prepared for the initial height %d, not %d: use a new store"
              .formatted(firstHeight, initialHeight));
    }
    moveBelow(initialHeight);
    genesis = changes;
  }

  private void moveBelow(long initialHeight) {
    if (firstHeight != initialHeight) {
      firstHeight = initialHeight;
      try (Session note = store.beginSession()) {
        note.aux()
            .put(FIRST_HEIGHT_KEY, ByteBuffer.allocate(Long.BYTES).putLong(initialHeight).array());
        note.commit();
      }
    }
    if (nextHeight() < initialHeight) {
      // An archive skips heights only if it has none to lose.
      store.prune(store.head().height());
      try (ResumableSync skip = store.resumeSync(new Head(initialHeight - 1, Root.EMPTY))) {
        skip.finish();
      }
    }
  }

  /** Begins a session on the state that the next block starts from. */
  Session beginSession() {
    List<Change> pending = genesis;
    Session session = store.beginSession();
    if (pending != null && session.parentHeight() < firstHeight) {
      for (Change change : pending) {
        byte[] value = change.after();
        if (value != null) {
          (change.aux() ? session.aux() : session).put(change.key(), value);
        }
      }
    }
    return session;
  }

  /** Lets the genesis go: it is in the store, or state sync is about to replace it. */
  void forgetGenesis() {
    genesis = null;
  }
}
