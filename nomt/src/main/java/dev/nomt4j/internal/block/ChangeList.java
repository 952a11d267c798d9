package dev.nomt4j.internal.block;

import dev.nomt4j.Change;
import dev.nomt4j.overlay.internal.layer.Footprint;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Lists a block's changes, or refuses before they fill the heap. */
public final class ChangeList {
  /** What a listed change takes beyond its key and values. */
  static final int CHANGE_BYTES = 64;

  private final long heapBytes = Runtime.getRuntime().maxMemory();
  private final List<Change> changes = new ArrayList<>();
  private long sizeBytes;

  private ChangeList() {}

  /**
   * Lists what a source passes to an action. A large block is only measured at first, so the source
   * must be able to pass it on twice.
   *
   * @throws IllegalStateException if the list would take over two thirds of the heap
   */
  public static List<Change> of(Consumer<Consumer<Change>> source) {
    ChangeList list = new ChangeList();
    source.accept(list::measure);
    if (list.isLarge()) {
      source.accept(list.changes::add);
    }
    return List.copyOf(list.changes);
  }

  private void measure(Change change) {
    sizeBytes +=
        CHANGE_BYTES + change.key().length + footprint(change.before()) + footprint(change.after());
    long limit = heapBytes / 3 * 2;
    if (sizeBytes > limit) {
      throw new IllegalStateException(
          "a list of changes is limited to two thirds of the heap, %d MiB here: use forEachChange"
              .formatted(limit >> 20));
    }
    if (isLarge()) {
      changes.clear();
    } else {
      changes.add(change);
    }
  }

  private boolean isLarge() {
    return sizeBytes > heapBytes / 16;
  }

  static long footprint(byte @Nullable [] value) {
    return value == null ? 0 : Footprint.ofArray(value.length);
  }
}
