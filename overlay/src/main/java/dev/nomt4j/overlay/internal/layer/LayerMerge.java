package dev.nomt4j.overlay.internal.layer;

import dev.nomt4j.trie.internal.keys.Changes;
import java.util.List;

/** Makes one layer that changes what several in a row do. It shares their long cells. */
public final class LayerMerge {
  private LayerMerge() {}

  /** Merges some spaces of layers, oldest first, none of which has spilled. */
  public static Layer of(List<Layer> layers, List<Space> spaces) {
    Blobs blobs = new Blobs(null, Blobs.USUAL_MIN_BYTES);
    SortedRun[] merged = new SortedRun[Space.ALL.size()];
    for (Space space : Space.ALL) {
      Changes changes =
          spaces.contains(space) ? merge(Layer.runs(layers, space), blobs) : Changes.EMPTY;
      merged[space.index()] = new SortedRun(space, changes, blobs);
    }
    return new Layer(layers.get(layers.size() - 1).sequence, merged[0], merged[1], merged[2]);
  }

  private static Changes merge(List<SortedRun> runs, Blobs blobs) {
    Changes.Builder out = new Changes.Builder(0, 0);
    for (RunMerge merge = new RunMerge(runs, new byte[0], null, false); merge.next(); ) {
      Changes changes = merge.run().changes();
      int index = merge.index();
      byte[] bytes = changes.bytes();
      int key = changes.keyOffset(index);
      int keyLength = changes.keyLength(index);
      if (changes.isBlob(index)) {
        merge
            .run()
            .cell(
                index,
                index,
                (i, cell, at, length) ->
                    out.addBlob(bytes, key, keyLength, length, blobs.add(cell)));
      } else {
        out.add(bytes, key, keyLength, bytes, key + keyLength, changes.cellLength(index));
      }
    }
    return out.build();
  }
}
