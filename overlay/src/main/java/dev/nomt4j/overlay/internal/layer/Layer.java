package dev.nomt4j.overlay.internal.layer;

import dev.nomt4j.trie.internal.keys.Changes;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What a frozen overlay changes in each space: immutable, sorted and flat. */
public final class Layer {
  /** What the ancestor index spends on a change, at most. */
  private static final int INDEX_BYTES = 28;

  private static final AtomicLong IDS = new AtomicLong();

  /** Names this layer in an index, which must not keep it alive. */
  public final long id = IDS.incrementAndGet();

  /** One more than that of the layer below. */
  public final long sequence;

  /** Names the overlay that it was frozen onto, and is set before it is shared. */
  public long parentId;

  /** Where scans have found only deletes in the state that it leads to. It is set likewise. */
  public List<EmptyRange> gaps = List.of();

  public final boolean spilled;

  /** Set once it is certain that no rival of this layer will be committed. */
  public volatile boolean chosen;

  private final SortedRun state;
  private final SortedRun aux;
  private volatile SortedRun trie;

  /** This layer merged with some below it, while deep chains find that useful. Only a cache. */
  public volatile @Nullable Summary summary;

  /** The state and aux of so many layers in a row, as one. */
  public record Summary(int width, Layer merged) {}

  public Layer(long sequence, SortedRun state, SortedRun aux, SortedRun trie) {
    this.sequence = sequence;
    this.state = state;
    this.aux = aux;
    this.trie = trie;
    spilled = state.blobs().isSpilled();
  }

  /** Returns the changes of some layers to a space, in their order and in a new list. */
  public static List<SortedRun> runs(List<Layer> layers, Space space) {
    List<SortedRun> runs = new ArrayList<>();
    for (Layer layer : layers) {
      if (layer.run(space).changes().size() > 0) {
        runs.add(layer.run(space));
      }
    }
    return runs;
  }

  public SortedRun run(Space space) {
    return space == Space.STATE ? state : space == Space.AUX ? aux : trie;
  }

  /** Returns what this layer takes, on the heap or spilled, while it is frozen. */
  public long sizeBytes() {
    return state.blobs().sizeBytes() + weigh(state) + weigh(aux) + weigh(trie);
  }

  /** Gives its trie pages to a layer that was frozen before it was hashed. */
  public void setTrie(Changes pages) {
    trie = new SortedRun(Space.TRIE, pages, blobs());
  }

  /** Gives up the hold that freezing took. A chain that has been retained stays readable. */
  public void release() {
    if (spilled) {
      blobs().release();
    }
  }

  public Blobs blobs() {
    return state.blobs();
  }

  private static long weigh(SortedRun run) {
    return run.changes().heapBytes() + (long) INDEX_BYTES * run.changes().size();
  }
}
