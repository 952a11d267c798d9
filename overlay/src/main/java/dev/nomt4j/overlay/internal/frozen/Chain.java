package dev.nomt4j.overlay.internal.frozen;

import dev.nomt4j.overlay.internal.layer.Blobs;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.Changes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The layers between a version of the trees and one overlay, oldest first. It never changes, and
 * any number of threads may read it.
 */
public final class Chain {
  /** What {@link #find} returns when no layer speaks of a key, and so the tree must be asked. */
  public static final long UNKNOWN = AncestorIndex.UNKNOWN;

  private final Layer[] layers;
  private final AncestorIndex[] indexes;

  /** The layers that the indexes know: all of them, or all but a private top one. */
  private final Layer[] indexed;

  private final List<Blobs> spilled = new ArrayList<>(0);
  private final long sizeBytes;
  private final long stateChanges;

  Chain(Layer[] layers, AncestorIndex[] indexes) {
    this(layers, indexes, layers);
  }

  private Chain(Layer[] layers, AncestorIndex[] indexes, Layer[] indexed) {
    this.layers = layers;
    this.indexes = indexes;
    this.indexed = indexed;
    long total = 0;
    long changes = 0;
    for (Layer layer : layers) {
      total += layer.sizeBytes();
      changes += layer.run(Space.STATE).changes().size();
      if (layer.spilled) {
        spilled.add(layer.blobs());
      }
    }
    sizeBytes = total;
    stateChanges = changes;
  }

  public int depth() {
    return layers.length;
  }

  public long sizeBytes() {
    return sizeBytes;
  }

  /** Returns how many changes to the state the layers have between them. */
  public long stateChanges() {
    return stateChanges;
  }

  Layer layer(int place) {
    return layers[place];
  }

  /** Returns this chain with one more layer, which no overlay has and no index will. */
  public Chain withPrivate(Layer top) {
    if (indexed.length < layers.length) {
      throw new IllegalStateException("a chain has at most one private layer");
    }
    return new Chain(append(List.of(top)), indexes, layers);
  }

  /** Returns a handle on the newest change to a key, for {@link #run} and {@link #index}. */
  public long find(Space space, byte[] key, int offset, int length, long hash) {
    if (indexed.length < layers.length) {
      Changes top = layers[indexed.length].run(space).changes();
      int index = top.lowerBound(key, offset, length);
      long sortWord = Changes.sortWord(key, offset, length);
      if (index < top.size() && top.compare(index, sortWord, key, offset, length) == 0) {
        return (long) indexed.length << 32 | index;
      }
    }
    return indexed.length == 0
        ? UNKNOWN
        : indexes[space.index()].find(indexed, key, offset, length, hash);
  }

  /** Loads what {@link #find} will read for some hashes, a few hundred at most. */
  public void prefetch(Space space, long[] hashes, int from, int to) {
    if (indexed.length > 0) {
      indexes[space.index()].prefetch(indexed, hashes, from, to);
    }
  }

  public SortedRun run(Space space, long found) {
    return layers[(int) (found >>> 32)].run(space);
  }

  public static int index(long found) {
    return (int) found;
  }

  /** Returns the layers' changes to a space, oldest first, in a new list. */
  public List<SortedRun> runs(Space space) {
    List<SortedRun> runs = new ArrayList<>();
    for (Layer layer : layers) {
      if (layer.run(space).changes().size() > 0) {
        runs.add(layer.run(space));
      }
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
    for (Blobs blobs : spilled) {
      blobs.release();
    }
  }

  /** Returns this chain with more layers on top, all of which the given indexes know. */
  Chain extended(List<Layer> more, AncestorIndex[] knowing) {
    return new Chain(append(more), knowing);
  }

  Chain withoutOldest(int count) {
    return new Chain(Arrays.copyOfRange(layers, count, layers.length), indexes);
  }

  AncestorIndex[] indexes() {
    return indexes;
  }

  private Layer[] append(List<Layer> more) {
    Layer[] all = Arrays.copyOf(layers, layers.length + more.size());
    for (int i = 0; i < more.size(); i++) {
      all[layers.length + i] = more.get(i);
    }
    return all;
  }
}
