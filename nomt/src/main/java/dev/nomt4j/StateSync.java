package dev.nomt4j;

import dev.nomt4j.trie.ChunkVerifier;
import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.Lookup;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.Bits;

/**
 * Loads the state under a trusted root from chunks that anybody may have made, in bounded memory
 * and on one thread at a time. It is all or nothing, as a {@link StateImport} is. It takes chunks
 * in key order and writes each entry once, which suits a file. For peers on a network, see {@link
 * ResumableSync}.
 *
 * <pre>{@code
 * try (StateSync sync = store.beginSync(trustedRoot)) {
 *   while (!sync.isComplete()) {
 *     sync.accept(Proof.fromBytes(peer.chunkAt(sync.nextKey())));
 *   }
 *   sync.finish(height);
 * }
 * }</pre>
 */
public final class StateSync implements AutoCloseable {
  private final Root root;
  private final ChunkVerifier chunks;
  private final StateImport load;

  StateSync(Scheme scheme, Root root, StateImport load) {
    this.root = root;
    this.chunks = new ChunkVerifier(scheme, root);
    this.load = load;
  }

  /** Returns whether the chunks so far hold the whole state. */
  public boolean isComplete() {
    return chunks.isComplete();
  }

  /**
   * Returns the key to ask a peer's {@link Snapshot#proveChunk} for.
   *
   * @throws IllegalStateException if the state is complete
   */
  public byte[] nextKey() {
    return chunks.nextKey();
  }

  /**
   * Checks and stores a chunk: any proof of a range that includes {@link #nextKey}.
   *
   * @throws InvalidProofException if it is of another root or leaves a gap. Nothing changes then,
   *     and another chunk may be tried.
   * @throws IllegalStateException if the state is complete
   */
  public void accept(Proof chunk) {
    for (Lookup.Present entry : chunks.accept(chunk)) {
      load.put(entry.key(), entry.value());
    }
  }

  /**
   * Makes the state the store's, durably. No root vouches for a height, so take it from where the
   * root came from.
   *
   * @return the new head
   * @throws IllegalStateException unless the state is complete; the sync may go on
   * @throws IllegalArgumentException for a height that {@link StateImport#finish} refuses
   */
  public Head finish(long height) {
    if (!isComplete()) {
      throw new IllegalStateException("no chunk has covered the key " + Bits.hex(nextKey()));
    }
    return load.finish(height, root);
  }

  /** Discards the chunks, unless the sync has finished. */
  @Override
  public void close() {
    load.close();
  }
}
