package dev.nomt4j.abci.internal.snapshot;

import com.google.protobuf.ByteString;
import dev.nomt4j.Head;
import dev.nomt4j.Nomt;
import dev.nomt4j.ResumableSync;
import dev.nomt4j.abci.internal.wire.Abci.ApplyChunkRequest;
import dev.nomt4j.abci.internal.wire.Abci.ApplyChunkResponse;
import dev.nomt4j.abci.internal.wire.Abci.OfferSnapshotRequest;
import dev.nomt4j.abci.internal.wire.Abci.OfferSnapshotResponse;
import dev.nomt4j.abci.internal.wire.Abci.SnapshotOffer;
import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.Root;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;

/**
 * Brings the store to a snapshot that peers offer. Only the app hash is trusted, and through it the
 * height. For one thread at a time.
 */
public final class SnapshotRestore {
  private static final Logger LOG = System.getLogger("dev.nomt4j.abci");

  /** A snapshot that has been accepted. */
  private static final class Attempt {
    final SnapshotOffer offer;

    /** Null if the store has this state already: CometBFT crashed before it had noted that. */
    final @Nullable ResumableSync sync;

    int nextIndex;
    ByteString proof = ByteString.EMPTY;

    Attempt(SnapshotOffer offer, @Nullable ResumableSync sync) {
      this.offer = offer;
      this.sync = sync;
    }
  }

  private final Nomt store;
  private final Runnable onRestored;
  private @Nullable Attempt attempt;

  public SnapshotRestore(Nomt store, Runnable onRestored) {
    this.store = store;
    this.onRestored = onRestored;
  }

  public OfferSnapshotResponse.Result offer(OfferSnapshotRequest request) {
    cancel();
    SnapshotOffer offer = request.getSnapshot();
    if (offer.getFormat() != ChunkFormat.NUMBER) {
      return OfferSnapshotResponse.Result.REJECT_FORMAT;
    } else if (!ChunkFormat.isWellFormed(offer)) {
      return OfferSnapshotResponse.Result.REJECT_SENDER;
    }
    try {
      Head target = new Head(offer.getHeight(), Root.of(request.getAppHash().toByteArray()));
      attempt = new Attempt(offer, target.equals(store.head()) ? null : store.resumeSync(target));
      return OfferSnapshotResponse.Result.ACCEPT;
    } catch (IllegalArgumentException | IllegalStateException unfit) {
      LOG.log(Level.WARNING, "a snapshot is rejected: " + unfit.getMessage());
      return OfferSnapshotResponse.Result.REJECT;
    }
  }

  public ApplyChunkResponse apply(ApplyChunkRequest request) {
    Attempt open = attempt;
    if (open == null) {
      return answer(ApplyChunkResponse.Result.ABORT).build();
    } else if (request.getIndex() != open.nextIndex) {
      return answer(ApplyChunkResponse.Result.RETRY_SNAPSHOT).build();
    } else if (!ChunkFormat.matches(open.offer, open.nextIndex, request.getChunk())) {
      return blame(request, "it is not the snapshot's", ApplyChunkResponse.Result.RETRY)
          .addRefetchChunks(request.getIndex())
          .build();
    }
    String lie = take(open, request.getChunk());
    if (lie != null) {
      cancel();
      return blame(request, lie, ApplyChunkResponse.Result.REJECT_SNAPSHOT).build();
    }
    if (open.nextIndex == open.offer.getChunks()) {
      if (open.sync != null) {
        open.sync.finish();
      }
      cancel();
      onRestored.run();
    }
    return answer(ApplyChunkResponse.Result.ACCEPT).build();
  }

  /** Takes one of the snapshot's own chunks. Returns what it shows to be false, if anything. */
  private static @Nullable String take(Attempt open, ByteString chunk) {
    open.nextIndex++;
    if (open.sync == null) {
      return null;
    }
    open.proof = open.proof.concat(ChunkFormat.part(chunk));
    if (open.proof.size() > ChunkFormat.MAX_PROOF_BYTES) {
      return "its proof is longer than any true one";
    } else if (ChunkFormat.endsProof(chunk)) {
      try {
        open.sync.accept(open.proof.toByteArray());
      } catch (InvalidProofException e) {
        return String.valueOf(e.getMessage());
      }
      open.proof = ByteString.EMPTY;
    }
    return open.nextIndex == open.offer.getChunks() && !open.sync.isComplete()
        ? "the snapshot ends, and keys are missing"
        : null;
  }

  private static ApplyChunkResponse.Builder blame(
      ApplyChunkRequest request, String reason, ApplyChunkResponse.Result result) {
    LOG.log(
        Level.WARNING,
        "chunk " + request.getIndex() + " from peer " + request.getSender() + " is bad: " + reason);
    return answer(result).addRejectSenders(request.getSender());
  }

  private static ApplyChunkResponse.Builder answer(ApplyChunkResponse.Result result) {
    return ApplyChunkResponse.newBuilder().setResult(result);
  }

  /** Lets the store take commits again. What has been verified is kept for another attempt. */
  public void cancel() {
    if (attempt != null && attempt.sync != null) {
      attempt.sync.close();
    }
    attempt = null;
  }
}
