package dev.nomt4j.internal.block;

import dev.nomt4j.StaleOverlayException;
import dev.nomt4j.overlay.internal.frozen.FrozenOverlay;

/** Says which overlay cannot be used, and why. */
public final class StaleOverlayErrors {
  private StaleOverlayErrors() {}

  public static StaleOverlayException of(FrozenOverlay frozen, String action, FrozenOverlay head) {
    return new StaleOverlayException("cannot " + action + " " + describe(frozen, head));
  }

  static StaleOverlayException ofSession(FrozenOverlay parent, FrozenOverlay head) {
    if (parent.status() == FrozenOverlay.Status.COMMITTED) {
      return new StaleOverlayException(
          "the session began at height %d, and the head has changed since; it is now at height %d"
              .formatted(parent.height(), head.height()));
    }
    return new StaleOverlayException("the session builds on " + describe(parent, head));
  }

  private static String describe(FrozenOverlay frozen, FrozenOverlay head) {
    return "the overlay of height %d with root %s: %s"
        .formatted(frozen.height(), frozen.hashed(), reason(frozen, head));
  }

  private static String reason(FrozenOverlay frozen, FrozenOverlay head) {
    return switch (frozen.status()) {
      case FROZEN -> "its chain does not start at the head";
      case COMMITTED -> "it has been committed, and the head is at height " + head.height();
      case DROPPED_BY_CALLER -> "it was dropped";
      case FAILED -> "it was dropped when it could not be hashed or committed";
      case DEFEATED -> "it was dropped when a rival was committed";
      case ROLLED_BACK -> "it was dropped by a rollback";
      case DROPPED_WITH_ANCESTOR -> "it was dropped with its ancestor" + culprit(frozen, head);
    };
  }

  private static String culprit(FrozenOverlay frozen, FrozenOverlay head) {
    for (FrozenOverlay ancestor : frozen.ancestors()) {
      FrozenOverlay.Status status = ancestor.status();
      if (status.isDropped() && status != FrozenOverlay.Status.DROPPED_WITH_ANCESTOR) {
        return " of height " + ancestor.height() + " (" + reason(ancestor, head) + ")";
      }
    }
    return "";
  }
}
