package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.allocator.internal.io.MemoryVolume;
import dev.nomt4j.trie.Scheme;
import java.util.ArrayList;
import java.util.List;

/** A seeded chain that answers a sync's requests, and has the model of each height. */
final class SyncPeer implements AutoCloseable {
  final StoreWorkload workload;
  final Nomt store;
  private final List<State> states = new ArrayList<>(List.of(State.empty()));
  private final List<Head> heads = new ArrayList<>();
  private final List<Snapshot> snapshots = new ArrayList<>();

  /** The peer has pruned all below this height. */
  int oldest;

  SyncPeer(long seed, Scheme scheme, int keyCount) {
    workload = new StoreWorkload(seed, scheme, keyCount);
    store =
        Nomt.open(new MemoryVolume(), Options.defaults().scheme(scheme), StoreWorkload.tiny(false));
    heads.add(store.head());
    snapshots.add(store.snapshot());
  }

  Head grow(int writes, int deletePercent) {
    State state = states.get(states.size() - 1).copy();
    heads.add(workload.commit(store, state, writes, deletePercent));
    states.add(new State(state.keys(), State.empty().aux()));
    snapshots.add(store.snapshot());
    return store.head();
  }

  Head head(long height) {
    return heads.get((int) height);
  }

  /** Returns the state of a height, without aux. */
  State state(long height) {
    return states.get((int) height).copy();
  }

  Snapshot at(long height) {
    assertThat(height).as("a height that the peer has").isGreaterThanOrEqualTo(oldest);
    return snapshots.get((int) height);
  }

  /** Commits the peer's blocks to a store that has the earlier ones, up to a height. */
  void replayInto(Nomt follower, long height) {
    for (long next = follower.head().height() + 1; next <= height; next++) {
      try (Session session = follower.beginSession()) {
        Writes writes = Writes.into(session);
        state(next - 1).diff(state(next)).forEach(c -> writes.accept(c.key(), c.after()));
        assertThat(session.commit()).isEqualTo(head(next));
      }
    }
  }

  /** Answers with changes if it still can, and otherwise with a chunk. */
  byte[] answer(SyncRequest request, int maxBytes) {
    Head since = request.since();
    return since == null || since.height() < oldest
        ? chunk(request, maxBytes)
        : at(request.target().height())
            .proveChanges(at(since.height()), request.firstKey(), request.lastKey(), maxBytes)
            .toBytes();
  }

  byte[] chunk(SyncRequest request, int maxBytes) {
    return at(request.target().height())
        .proveChunk(request.firstKey(), request.lastKey(), maxBytes)
        .toBytes();
  }

  /** Answers the next request, which must bring something, and returns the answer. */
  byte[] serve(ResumableSync sync, int maxBytes) {
    try (SyncRequest request = sync.nextRequest()) {
      byte[] answer = answer(request, maxBytes);
      assertThat(sync.accept(answer)).as("the answer for %s is new", request).isTrue();
      return answer;
    }
  }

  /** Answers until a sync is complete, and returns the number of bytes sent. */
  long complete(ResumableSync sync, int maxBytes) {
    long bytes = 0;
    while (!sync.isComplete()) {
      bytes += serve(sync, maxBytes).length;
    }
    return bytes;
  }

  /** Checks that a store with no aux has this chain's state of its height, and is sound. */
  void verify(Nomt follower) {
    assertThat(follower.head()).isEqualTo(head(follower.head().height()));
    try (Snapshot snapshot = follower.snapshot()) {
      state(snapshot.height()).verify(snapshot);
      assertThat(follower.stats().keys()).isEqualTo(state(snapshot.height()).keys().size());
    }
    assertThat(follower.check().problems()).isEmpty();
  }

  @Override
  public void close() {
    store.close();
  }
}
