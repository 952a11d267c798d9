package dev.nomt4j.abci.internal.snapshot;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import dev.nomt4j.Nomt;
import dev.nomt4j.Snapshot;
import dev.nomt4j.abci.internal.wire.Abci.LoadChunkRequest;
import dev.nomt4j.abci.internal.wire.Abci.SnapshotOffer;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The last two snapshots. A thread of its own cuts them into chunks, so a block waits for nothing.
 * If that is slower than the chain, heights are skipped. Thread-safe.
 */
public final class SnapshotShelf implements AutoCloseable {
  private static final Logger LOG = System.getLogger("dev.nomt4j.abci");
  private static final int KEPT = 2;

  private final Nomt store;
  private final long interval;
  private final Consumer<Throwable> onFailure;
  private final AtomicReference<@Nullable Snapshot> waiting = new AtomicReference<>();
  private final ExecutorService cutter =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "nomt4j-abci-snapshots"));

  /** The newest is first. Only the cutter changes it, until that has ended. */
  private volatile List<ChunkedSnapshot> shelf = List.of();

  private volatile boolean closed;

  public SnapshotShelf(Nomt store, long interval, Consumer<Throwable> onFailure) {
    this.store = store;
    this.interval = interval;
    this.onFailure = onFailure;
  }

  /** Offers again what was on offer before a restart, as far as the store's history has it. */
  public void recover(long oldestHeight, long height) {
    for (int age = KEPT - 1; interval > 0 && age >= 0; age--) {
      long past = (height / interval - age) * interval;
      if (past >= oldestHeight) {
        cutter.execute(() -> shelve(() -> store.snapshotAt(past)));
      }
    }
  }

  /** Hears of a commit, before the next is made. */
  public void committed(long height) {
    if (interval > 0 && height % interval == 0) {
      Snapshot skipped = waiting.getAndSet(store.snapshot());
      if (skipped != null) {
        skipped.close();
      } else {
        cutter.execute(() -> shelve(() -> requireNonNull(waiting.getAndSet(null))));
      }
    }
  }

  private void shelve(Supplier<Snapshot> source) {
    try {
      ChunkedSnapshot newest = cut(source);
      if (newest != null) {
        List<ChunkedSnapshot> all = Stream.concat(Stream.of(newest), shelf.stream()).toList();
        shelf = all.stream().limit(KEPT).toList();
        all.stream().skip(KEPT).forEach(ChunkedSnapshot::close);
      }
    } catch (RuntimeException | Error e) {
      onFailure.accept(e);
    }
  }

  private @Nullable ChunkedSnapshot cut(Supplier<Snapshot> source) {
    Snapshot state = null;
    ChunkedSnapshot result = null;
    try {
      state = source.get();
      result = ChunkedSnapshot.of(state, () -> closed);
    } catch (IllegalArgumentException pastALimit) {
      LOG.log(Level.WARNING, "a snapshot is not offered: " + pastALimit.getMessage());
    } finally {
      if (result == null && state != null) {
        state.close();
      }
    }
    return result;
  }

  /** Returns what is on offer, the newest first. */
  public List<SnapshotOffer> offers() {
    return shelf.stream().map(ChunkedSnapshot::offer).toList();
  }

  /** Returns a chunk, or no bytes if there is none such. */
  public ByteString chunk(LoadChunkRequest request) {
    for (ChunkedSnapshot snapshot : shelf) {
      SnapshotOffer offer = snapshot.offer();
      if (offer.getHeight() == request.getHeight() && offer.getFormat() == request.getFormat()) {
        return snapshot.chunk(request.getChunk());
      }
    }
    return ByteString.EMPTY;
  }

  /** Returns the lowest height that is on offer, or soon will be; above {@code height} if none. */
  public long oldestNeeded(long height) {
    long oldest = interval == 0 ? height + 1 : (height / interval - (KEPT - 1)) * interval;
    for (ChunkedSnapshot snapshot : shelf) {
      oldest = Math.min(oldest, snapshot.offer().getHeight());
    }
    return oldest;
  }

  @Override
  public void close() {
    closed = true;
    if (!cutter.isShutdown()) {
      CompletableFuture<Void> idle = CompletableFuture.runAsync(() -> {}, cutter);
      cutter.shutdown();
      idle.join();
      shelf.forEach(ChunkedSnapshot::close);
    }
  }
}
