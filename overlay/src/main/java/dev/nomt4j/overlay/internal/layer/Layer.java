package dev.nomt4j.overlay.internal.layer;

import java.util.concurrent.atomic.AtomicLong;

/** What a frozen overlay changes in each space: immutable, sorted and flat. */
public final class Layer {
  /** What the ancestor index spends on a change, at most. */
  private static final int INDEX_BYTES = 28;

  private static final AtomicLong IDS = new AtomicLong();

  /** Names this layer in an index, which must not keep it alive. */
  public final long id = IDS.incrementAndGet();

  /** One more than that of the layer below. */
  public final long sequence;

  public final boolean spilled;

  private final SortedRun state;
  private final SortedRun aux;
  private final SortedRun trie;
  private final long sizeBytes;

  public Layer(long sequence, SortedRun state, SortedRun aux, SortedRun trie) {
    this.sequence = sequence;
    this.state = state;
    this.aux = aux;
    this.trie = trie;
    spilled = state.blobs().isSpilled();
    sizeBytes = state.blobs().sizeBytes() + weigh(state) + weigh(aux) + weigh(trie);
  }

  public SortedRun run(Space space) {
    return space == Space.STATE ? state : space == Space.AUX ? aux : trie;
  }

  /** Returns what this layer takes, on the heap or spilled, until a checkpoint has stored it. */
  public long sizeBytes() {
    return sizeBytes;
  }

  /** Gives up the hold that freezing took. A chain that has been retained stays readable. */
  public void release() {
    blobs().release();
  }

  public Blobs blobs() {
    return state.blobs();
  }

  private static long weigh(SortedRun run) {
    return run.changes().heapBytes() + (long) INDEX_BYTES * run.changes().size();
  }
}
