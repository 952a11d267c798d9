package dev.nomt4j.overlay.internal.frozen;

import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.RunMerge;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Stands a few merged layers in for a deep chain, so that reading a range costs the logarithm of
 * its depth.
 *
 * <p>A layer whose sequence number is a multiple of 8, 64 or 512 summarises that many, ending with
 * itself. All forks above it share the summary. A wider one replaces those that it was made from,
 * so a change is held about twice at most.
 */
final class Summaries {
  private static final int FAN_IN = 8;
  private static final int MAX_WIDTH = 512;

  /** Fewer layers are quicker to pass over than to merge. */
  private static final int MIN_DEPTH = 32;

  private Summaries() {}

  /** Returns layers, oldest first, with the state and aux of the given ones. */
  static List<Layer> of(Layer[] layers) {
    return layers.length < MIN_DEPTH
        ? Arrays.asList(layers)
        : cover(layers, 0, layers.length, MAX_WIDTH);
  }

  private static List<Layer> cover(Layer[] layers, int from, int to, int maxWidth) {
    List<Layer> cover = new ArrayList<>();
    for (int end = to; end > from; ) {
      int width = maxWidth;
      while (layers[end - 1].sequence % width != 0 || end - width < from) {
        width /= FAN_IN;
      }
      cover.add(width == 1 ? layers[end - 1] : summary(layers, end, width));
      end -= width;
    }
    Collections.reverse(cover);
    return cover;
  }

  /** Threads may race here. At worst, each makes its own. */
  private static Layer summary(Layer[] layers, int end, int width) {
    Layer.Summary known = layers[end - 1].summary;
    if (known == null || known.width() != width) {
      List<Layer> parts = cover(layers, end - width, end, width / FAN_IN);
      known = new Layer.Summary(width, merge(parts));
      for (int place = end - width; place < end - 1; place++) {
        layers[place].summary = null;
      }
      layers[end - 1].summary = known;
    }
    return known.merged();
  }

  private static Layer merge(List<Layer> parts) {
    return new Layer(
        parts.get(parts.size() - 1).sequence,
        RunMerge.flatten(Space.STATE, Layer.runs(parts, Space.STATE)),
        RunMerge.flatten(Space.AUX, Layer.runs(parts, Space.AUX)),
        RunMerge.flatten(Space.TRIE, List.of()));
  }
}
