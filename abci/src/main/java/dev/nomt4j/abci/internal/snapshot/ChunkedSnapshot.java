package dev.nomt4j.abci.internal.snapshot;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import dev.nomt4j.Snapshot;
import dev.nomt4j.abci.internal.wire.Abci.SnapshotOffer;
import dev.nomt4j.trie.ChunkVerifier;
import dev.nomt4j.trie.Proof;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A state, and where its chunks start. A chunk is proved again when it is asked for. */
final class ChunkedSnapshot implements AutoCloseable {
  private record Place(ByteString firstKey, int part) {}

  private final Snapshot state;
  private final List<Place> places;
  private final SnapshotOffer offer;
  private boolean closed;

  private ChunkedSnapshot(Snapshot state, List<Place> places, SnapshotOffer offer) {
    this.state = state;
    this.places = places;
    this.offer = offer;
  }

  /**
   * Reads a whole state, which the result then owns.
   *
   * @return null if it was told to give up
   * @throws IllegalArgumentException if the state has too many chunks, or a value is too long to be
   *     proved in this heap
   */
  static @Nullable ChunkedSnapshot of(Snapshot state, Supplier<Boolean> givingUp) {
    List<Place> places = new ArrayList<>();
    List<ByteString> digests = new ArrayList<>();
    ChunkVerifier walk = new ChunkVerifier(state.scheme(), state.root());
    while (!walk.isComplete()) {
      if (givingUp.get()) {
        return null;
      }
      ByteString firstKey = ByteString.copyFrom(walk.nextKey());
      Proof proof = state.proveChunk(walk.nextKey(), ChunkFormat.RANGE_BYTES);
      walk.accept(proof);
      byte[] bytes = proof.toBytes();
      for (int part = 0; part < ChunkFormat.partsOf(bytes); part++) {
        places.add(new Place(firstKey, part));
        digests.add(ChunkFormat.digest(ChunkFormat.chunk(bytes, part)));
      }
      if (places.size() > ChunkFormat.MAX_CHUNKS) {
        throw new IllegalArgumentException("it has over " + ChunkFormat.MAX_CHUNKS + " chunks");
      }
    }
    return new ChunkedSnapshot(
        state, places, ChunkFormat.offer(state.height(), ByteString.copyFrom(digests)));
  }

  SnapshotOffer offer() {
    return offer;
  }

  /** Returns a chunk, or no bytes if there is none such. */
  synchronized ByteString chunk(int index) {
    if (closed || index < 0 || index >= places.size()) {
      return ByteString.EMPTY;
    }
    Place place = places.get(index);
    Proof proof = state.proveChunk(place.firstKey().toByteArray(), ChunkFormat.RANGE_BYTES);
    return UnsafeByteOperations.unsafeWrap(ChunkFormat.chunk(proof.toBytes(), place.part()));
  }

  @Override
  public synchronized void close() {
    closed = true;
    state.close();
  }
}
