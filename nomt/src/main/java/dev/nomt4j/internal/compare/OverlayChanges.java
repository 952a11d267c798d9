package dev.nomt4j.internal.compare;

import dev.nomt4j.Change;
import dev.nomt4j.StaleOverlayException;
import dev.nomt4j.internal.block.OverlayStore;
import dev.nomt4j.internal.block.StaleOverlayErrors;
import dev.nomt4j.internal.files.OpenResources;
import dev.nomt4j.internal.read.Lease;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.overlay.internal.frozen.FrozenOverlay;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What an uncommitted overlay wrote. It stays readable until it is closed, whatever is committed.
 */
public final class OverlayChanges implements AutoCloseable {
  private final Layer layer;
  private final Lease overlay;
  private final Lease parent;

  private OverlayChanges(Layer layer, Lease overlay, Lease parent) {
    this.layer = layer;
    this.overlay = overlay;
    this.parent = parent;
  }

  /**
   * Returns null if the overlay has been committed.
   *
   * @throws StaleOverlayException if it was dropped
   */
  public static @Nullable OverlayChanges open(
      OverlayStore overlays, FrozenOverlay frozen, Function<StateView, Lease> leases) {
    frozen.hashed().await();
    while (true) {
      FrozenOverlay.Content content = frozen.content();
      FrozenOverlay below = frozen.parent();
      if (frozen.status() == FrozenOverlay.Status.COMMITTED) {
        return null;
      }
      try (OpenResources held = new OpenResources()) {
        Lease own = held.add(leases.apply(overlays.viewOf(frozen, "list the changes of")));
        if (content != null && below != null) {
          StateView view = overlays.viewOf(below, "read");
          Lease parent = held.add(leases.apply(view));
          if (view.top() == below) {
            return new OverlayChanges(content.layer(), held.release(own), held.release(parent));
          }
        }
      } catch (StaleOverlayException e) {
        if (frozen.status().isDropped()) {
          throw StaleOverlayErrors.of(frozen, "list the changes of", overlays.head().top());
        }
      }
      // A commit has moved the head, and the statuses are about to follow.
      Thread.onSpinWait();
    }
  }

  /** Passes on the changes of the state and then of aux, each in key order. */
  public void forEach(Consumer<? super Change> action) {
    for (Space space : Space.WRITTEN) {
      SortedRun run = layer.run(space);
      for (int i = 0; i < run.changes().size(); i++) {
        int index = i;
        action.accept(overlay.readWith(parent, (own, below) -> change(run, index, below)));
      }
    }
  }

  private static Change change(SortedRun run, int index, StateView parent) {
    byte[] key = run.changes().key(index);
    byte[] before = parent.get(run.space(), key, parent.hash(key));
    return new Change(run.space() == Space.AUX, key, before, run.value(index));
  }

  @Override
  public void close() {
    try (overlay) {
      parent.close();
    }
  }
}
