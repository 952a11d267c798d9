package dev.nomt4j.overlay.internal.frozen;

import dev.nomt4j.overlay.internal.layer.Blobs;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The layers between a version of the trees and one overlay, oldest first. It never changes, and
 * any number of threads may read it.
 */
public final class Chain {
  /** What {@link #find} returns when no layer speaks of a key, and so the tree must be asked. */
  public static final long UNKNOWN = AncestorIndex.UNKNOWN;

  /** The layers that the indexes know, of which the first few have been committed. */
  private final Layer[] layers;

  private final AncestorIndex[] indexes;
  private final Committed committed;
  private final List<Blobs> spilled;

  /** A layer on top of the others, which no overlay has and no index knows. */
  private final @Nullable Layer privateTop;

  private volatile @Nullable List<Layer> summarised;

  private record Committed(int depth, long sizeBytes, long stateChanges) {
    Committed plus(Layer layer, int sign) {
      return new Committed(
          depth + sign,
          sizeBytes + sign * layer.sizeBytes(),
          stateChanges + (long) sign * layer.run(Space.STATE).changes().size());
    }
  }

  /** Makes a chain of no layers. */
  Chain(AncestorIndex[] indexes) {
    this(new Layer[0], indexes, new Committed(0, 0, 0), List.of(), null);
  }

  private Chain(
      Layer[] layers,
      AncestorIndex[] indexes,
      Committed committed,
      List<Blobs> spilled,
      @Nullable Layer privateTop) {
    this.layers = layers;
    this.indexes = indexes;
    this.committed = committed;
    this.spilled = spilled;
    this.privateTop = privateTop;
  }

  public int depth() {
    return layers.length + (privateTop == null ? 0 : 1);
  }

  /** Returns what the committed layers take. */
  public long sizeBytes() {
    return committed.sizeBytes();
  }

  /** Returns how many changes to the state the committed layers have between them. */
  public long stateChanges() {
    return committed.stateChanges();
  }

  /** Returns this chain with one more layer, which no overlay has and no index will. */
  public Chain withPrivate(Layer top) {
    if (privateTop != null) {
      throw new IllegalStateException("a chain has at most one private layer");
    }
    return new Chain(layers, indexes, committed, spilledWith(List.of(top)), top);
  }

  /** Returns a chain with no layers. */
  public Chain emptied() {
    return new Chain(indexes);
  }

  /** Returns a handle on the newest change to a key, for {@link #run} and {@link #index}. */
  public long find(Space space, byte[] key, int offset, int length, long hash) {
    if (privateTop != null) {
      int index = privateTop.run(space).changes().indexOf(key, offset, length);
      if (index >= 0) {
        return (long) layers.length << 32 | index;
      }
    }
    long found =
        layers.length == 0
            ? UNKNOWN
            : indexes[space.index()].find(layers, key, offset, length, hash);
    return found == AncestorIndex.CROWDED ? search(space, key, offset, length) : found;
  }

  /** Loads what {@link #find} will read for some hashes, a few hundred at most. */
  public void prefetch(Space space, long[] hashes, int from, int to) {
    if (layers.length > 0) {
      indexes[space.index()].prefetch(layers, hashes, from, to);
    }
  }

  public SortedRun run(Space space, long found) {
    int place = (int) (found >>> 32);
    Layer layer =
        place < layers.length
            ? layers[place]
            : place == layers.length ? privateTop : summarised().get(place - layers.length - 1);
    return Objects.requireNonNull(layer).run(space);
  }

  public static int index(long found) {
    return (int) found;
  }

  /** Returns runs with the layers' changes to a space, oldest first, in a new list. */
  public List<SortedRun> runs(Space space) {
    List<SortedRun> runs = Layer.runs(layersFor(space), space);
    if (privateTop != null) {
      runs.addAll(Layer.runs(List.of(privateTop), space));
    }
    return runs;
  }

  /** Keeps spilled values readable until {@link #release}, unless some have already gone. */
  public boolean tryRetain() {
    for (int i = 0; i < spilled.size(); i++) {
      if (!spilled.get(i).tryRetain()) {
        spilled.subList(0, i).forEach(Blobs::release);
        return false;
      }
    }
    return true;
  }

  public void release() {
    for (int i = 0; i < spilled.size(); i++) {
      spilled.get(i).release();
    }
  }

  Layer layer(int place) {
    return layers[place];
  }

  /** Returns the place of a layer in this chain, or -1. */
  int placeOf(Layer layer) {
    long place = layers.length == 0 ? -1 : layer.sequence - layers[0].sequence;
    return place >= 0 && place < layers.length && layers[(int) place] == layer ? (int) place : -1;
  }

  /**
   * Returns this chain under the layers of another from some place to some place, and then some
   * more.
   */
  Chain extended(Chain other, int from, int to, List<Layer> more) {
    Layer[] all = Arrays.copyOf(layers, layers.length + to - from + more.size());
    System.arraycopy(other.layers, from, all, layers.length, to - from);
    for (int i = 0; i < more.size(); i++) {
      all[all.length - more.size() + i] = more.get(i);
    }
    List<Layer> unchecked =
        other.spilled.isEmpty() ? more : Arrays.asList(all).subList(layers.length, all.length);
    return new Chain(all, indexes, committed, spilledWith(unchecked), null);
  }

  /** Returns this committed chain with one more committed layer. */
  Chain withCommitted(Layer layer) {
    Layer[] all = Arrays.copyOf(layers, layers.length + 1);
    all[layers.length] = layer;
    return new Chain(all, indexes, committed.plus(layer, 1), spilledWith(List.of(layer)), null);
  }

  Chain withoutOldest(int count) {
    Committed rest = committed;
    List<Blobs> stillSpilled = new ArrayList<>(spilled);
    for (int place = 0; place < count; place++) {
      rest = rest.plus(layers[place], -1);
      stillSpilled.remove(layers[place].blobs());
    }
    return new Chain(
        Arrays.copyOfRange(layers, count, layers.length), indexes, rest, stillSpilled, null);
  }

  Chain withIndexes(AncestorIndex[] knowing) {
    return new Chain(layers, knowing, committed, spilled, null);
  }

  AncestorIndex[] indexes() {
    return indexes;
  }

  /** Finds a key that too many rivals or descendants have for the index to be of use. */
  private long search(Space space, byte[] key, int offset, int length) {
    List<Layer> searched = layersFor(space);
    long first = space == Space.TRIE ? 0 : layers.length + 1;
    for (int i = searched.size() - 1; i >= 0; i--) {
      int index = searched.get(i).run(space).changes().indexOf(key, offset, length);
      if (index >= 0) {
        return (first + i) << 32 | index;
      }
    }
    return UNKNOWN;
  }

  private List<Layer> layersFor(Space space) {
    return space == Space.TRIE ? Arrays.asList(layers) : summarised();
  }

  private List<Layer> summarised() {
    List<Layer> known = summarised;
    if (known == null) {
      known = Summaries.of(layers, spilled.isEmpty() ? committed.depth() : layers.length);
      summarised = known;
    }
    return known;
  }

  private List<Blobs> spilledWith(List<Layer> more) {
    List<Blobs> all = spilled;
    for (Layer layer : more) {
      if (layer.spilled) {
        all = new ArrayList<>(all);
        all.add(layer.blobs());
      }
    }
    return all;
  }
}
