package dev.nomt4j.overlay.internal.frozen;

import static dev.nomt4j.overlay.internal.layer.HexChanges.DELETED;
import static dev.nomt4j.overlay.internal.layer.HexChanges.bytes;
import static dev.nomt4j.overlay.internal.layer.HexChanges.hex;

import dev.nomt4j.overlay.internal.layer.Blobs;
import dev.nomt4j.overlay.internal.layer.HexChanges;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.Changes;
import java.util.Arrays;
import java.util.Collection;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Consecutive layers, beside a map from each of their keys to its newest cell. It never changes.
 */
final class ModelledChain {
  static final ModelledChain EMPTY = new ModelledChain(new Layer[0], new TreeMap<>());

  final Layer[] layers;
  final NavigableMap<String, String> newest;

  private ModelledChain(Layer[] layers, NavigableMap<String, String> newest) {
    this.layers = layers;
    this.newest = newest;
  }

  /** Returns this chain with one more layer, which puts or deletes each of some keys. */
  ModelledChain with(Random random, Collection<String> keys) {
    NavigableMap<String, String> model = new TreeMap<>(newest);
    Changes.Builder changes = new Changes.Builder(0, 0);
    for (String key : new TreeSet<>(keys)) {
      model.put(key, random.nextInt(5) == 0 ? DELETED : HexChanges.cell(random, 4));
      byte[] cell = bytes(model.get(key));
      changes.add(bytes(key), 0, key.length() / 2, cell, 0, cell == null ? Changes.ABSENT : 4);
    }
    Blobs blobs = new Blobs(null, Blobs.USUAL_MIN_BYTES);
    Layer[] grown = Arrays.copyOf(layers, layers.length + 1);
    grown[layers.length] =
        new Layer(
            layers.length == 0 ? 1 : top().sequence + 1,
            new SortedRun(Space.STATE, changes.build(), blobs),
            new SortedRun(Space.AUX, Changes.EMPTY, blobs),
            new SortedRun(Space.TRIE, Changes.EMPTY, blobs));
    return new ModelledChain(grown, model);
  }

  /** Returns what is left once a checkpoint has stored the oldest layers. */
  ModelledChain withoutOldest(int count) {
    Layer[] rest = Arrays.copyOfRange(layers, count, layers.length);
    NavigableMap<String, String> model = new TreeMap<>();
    for (Layer layer : rest) {
      HexChanges.entries(layer.run(Space.STATE)).forEach(e -> model.put(e.getKey(), e.getValue()));
    }
    return new ModelledChain(rest, model);
  }

  Layer top() {
    return layers[layers.length - 1];
  }

  /** Returns a change's cell as the model has it. */
  static String cell(Changes changes, int index) {
    int from = changes.cellOffset(index);
    int length = changes.cellLength(index);
    return length == Changes.ABSENT
        ? DELETED
        : hex(Arrays.copyOfRange(changes.bytes(), from, from + length));
  }
}
