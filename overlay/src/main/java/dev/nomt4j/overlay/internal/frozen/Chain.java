package dev.nomt4j.overlay.internal.frozen;

import dev.nomt4j.overlay.internal.layer.Blobs;
import dev.nomt4j.overlay.internal.layer.KeyHash;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that lies between a version of the trees and one overlay: the committed {@link Backlog}, and
 * then the uncommitted layers, oldest first. It never changes, and any number of threads may read
 * it.
 */
public final class Chain {
  /** What {@link #find} returns when no layer speaks of a key, and so the backlog must be asked. */
  public static final long UNKNOWN = AncestorIndex.UNKNOWN;

  /** Has nothing, and is never read. */
  static final Chain NONE = new Chain(new Backlog(new KeyHash(0, 0)), 0, new AncestorIndex[0]);

  /** The layers that the indexes know. */
  private final Layer[] layers;

  private final AncestorIndex[] indexes;
  private final Backlog backlog;

  /** The sequence number of the head that the backlog leads to. */
  private final long baseSequence;

  private final List<Blobs> spilled;

  /** A layer on top of the others, which no overlay has and no index knows. */
  private final @Nullable Layer privateTop;

  /**
   * How many of the top layers were not yet hashed, so that the index may lack their trie pages.
   */
  private final int lateLayers;

  private volatile @Nullable List<Layer> summarised;

  /** Makes the chain of a head. */
  Chain(Backlog backlog, long baseSequence, AncestorIndex[] indexes) {
    this(
        new Layer[0],
        indexes,
        backlog,
        baseSequence,
        spilledWith(List.of(), backlog.spilled()),
        null,
        0);
  }

  private Chain(
      Layer[] layers,
      AncestorIndex[] indexes,
      Backlog backlog,
      long baseSequence,
      List<Blobs> spilled,
      @Nullable Layer privateTop,
      int lateLayers) {
    this.lateLayers = lateLayers;
    this.layers = layers;
    this.indexes = indexes;
    this.backlog = backlog;
    this.baseSequence = baseSequence;
    this.spilled = spilled;
    this.privateTop = privateTop;
  }

  public Backlog backlog() {
    return backlog;
  }

  public boolean hasLayers() {
    return layers.length > 0 || privateTop != null;
  }

  /**
   * Tells whether this chain has the commit of a sequence number, in its backlog or still as a
   * layer.
   */
  public boolean includes(long sequence) {
    long place = sequence - baseSequence - 1;
    return place < 0 || (place < layers.length && layers[(int) place].chosen);
  }

  /** Returns the state's runs up to a commit that this chain {@link #includes}, oldest first. */
  public List<SortedRun> stateRunsThrough(long sequence) {
    List<SortedRun> runs = backlog.runs(Space.STATE);
    for (int place = 0; place < sequence - baseSequence; place++) {
      runs.add(layers[place].run(Space.STATE));
    }
    return runs;
  }

  /** Returns this chain with one more layer, which no overlay has and no index will. */
  public Chain withPrivate(Layer top) {
    if (privateTop != null) {
      throw new IllegalStateException("a chain has at most one private layer");
    }
    return new Chain(
        layers,
        indexes,
        backlog,
        baseSequence,
        spilledWith(spilled, List.of(top)),
        top,
        lateLayers);
  }

  /** Returns a chain with no backlog and no layers. */
  public Chain emptied() {
    return new Chain(backlog.emptied(), baseSequence, indexes);
  }

  /** Returns a handle on the newest change to a key, for {@link #run} and {@link #index}. */
  public long find(Space space, byte[] key, int offset, int length, long hash) {
    if (privateTop != null) {
      int index = privateTop.run(space).changes().indexOf(key, offset, length);
      if (index >= 0) {
        return (long) layers.length << 32 | index;
      }
    }
    for (int place = layers.length - 1;
        space == Space.TRIE && place >= layers.length - lateLayers;
        place--) {
      int index = layers[place].run(space).changes().indexOf(key, offset, length);
      if (index >= 0) {
        return (long) place << 32 | index;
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

  int depth() {
    return layers.length;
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
  Chain extended(Chain other, int from, int to, List<Layer> more, int late) {
    Layer[] all = Arrays.copyOf(layers, layers.length + to - from + more.size());
    System.arraycopy(other.layers, from, all, layers.length, to - from);
    for (int i = 0; i < more.size(); i++) {
      all[all.length - more.size() + i] = more.get(i);
    }
    List<Layer> unchecked =
        other.spilled.isEmpty() ? more : Arrays.asList(all).subList(layers.length, all.length);
    return new Chain(
        all,
        indexes,
        backlog,
        baseSequence,
        spilledWith(spilled, unchecked),
        null,
        Math.min(late, all.length));
  }

  /** Returns a list of these layers that keeps nothing else alive. */
  Chain withoutBacklog() {
    return new Chain(layers, NONE.indexes, NONE.backlog, baseSequence, spilled, null, 0);
  }

  /** Returns this chain of a head with another backlog. */
  Chain withBacklog(Backlog other) {
    return new Chain(other, baseSequence, indexes);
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
      known = spilled.isEmpty() ? Summaries.of(layers) : Arrays.asList(layers);
      summarised = known;
    }
    return known;
  }

  private static List<Blobs> spilledWith(List<Blobs> spilled, List<Layer> more) {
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
