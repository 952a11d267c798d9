package dev.nomt4j;

import dev.nomt4j.internal.sync.RangeRequests;
import dev.nomt4j.internal.sync.SyncRun;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Brings a store to a trusted head, from proofs that anybody may have made: a new store, or one
 * that has fallen behind. Proofs may come in any order and on any threads, the target may move, and
 * what has been accepted survives a close or a crash. The store keeps its old head until {@link
 * #finish}, and takes no other writes while this is open.
 *
 * <pre>{@code
 * try (ResumableSync sync = store.resumeSync(trustedHead)) {
 *   // On a thread for each peer:
 *   for (SyncRequest next; (next = sync.nextRequest()) != null; ) {
 *     try (SyncRequest request = next) {
 *       sync.accept(peer.answer(request));
 *     }
 *   }
 *   sync.finish();
 * }
 * }</pre>
 *
 * <p>If its journal cannot be written, a call throws a {@link dev.nomt4j.allocator.StoreException}
 * and the sync is closed. It can then be resumed. A call that needs a sync which has been closed
 * throws an {@link IllegalStateException}.
 */
public final class ResumableSync implements AutoCloseable {
  private final SyncRun run;

  ResumableSync(SyncRun run) {
    this.run = run;
  }

  /** Returns the head that the sync leads to. */
  public Head target() {
    return run.target();
  }

  /** Returns whether every key is at the target. */
  public boolean isComplete() {
    return run.isComplete();
  }

  /**
   * Returns the share of all possible keys that is at the target, from 0 to 1. If keys are hashes,
   * that is about the share of the state. Moving the target sets it back.
   */
  public double progress() {
    return run.progress();
  }

  /**
   * Returns a range to ask a peer for, or null if the sync is complete. The caller must close it.
   * Ranges that were left behind by the target come first, the oldest first.
   */
  public @Nullable SyncRequest nextRequest() {
    RangeRequests.Hold hold = run.nextRequest();
    return hold == null ? null : new SyncRequest(hold);
  }

  /**
   * Verifies the bytes of a chunk or of a change proof, and durably keeps what is new in it. It
   * need not have been requested, and may lead to any of the last 1,024 targets.
   *
   * @return whether anything was new. A true proof may bring nothing, if another was faster
   * @throws dev.nomt4j.trie.InvalidProofException if it is malformed, false, or of another root,
   *     which is its sender's fault. Nothing changes then.
   */
  public boolean accept(byte[] proof) {
    return run.accept(proof);
  }

  /**
   * Moves the target to another trusted head, durably. Nothing is lost: a range that was at the old
   * target needs only its changes. So call this before peers forget the old one.
   *
   * @throws IllegalArgumentException unless the height is above the store's, and at most 2^62
   */
  public void follow(Head target) {
    run.follow(checked(target));
  }

  /**
   * Makes the target the store's head, durably and all at once. History starts again there, aux
   * stays as it is, and frozen overlays are dropped. It takes time in proportion to what was
   * accepted.
   *
   * @return the new head
   * @throws IllegalStateException unless the sync is complete; it may go on
   * @throws dev.nomt4j.allocator.StoreDamagedException if the journal is damaged. The sync may go
   *     on, and requests again what it had accepted from that place on.
   * @throws CommitOutcomeUnknownException if the last writes or syncs failed
   */
  public Head finish() {
    return run.finish();
  }

  /** Closes the sync, and deletes all that it has accepted. */
  public void discard() {
    run.discard();
  }

  /** Lets the store take writes again. What was accepted is kept for as long as its head stays. */
  @Override
  public void close() {
    run.close();
  }

  static Head checked(Head target) {
    Objects.requireNonNull(target.root());
    StateImport.checkHeight(target.height());
    return target;
  }
}
