package dev.nomt4j.internal.block;

import dev.nomt4j.StaleOverlayException;
import dev.nomt4j.overlay.internal.frozen.Fork;

/** Says which overlay cannot be used, and why. */
public final class Staleness {
  private Staleness() {}

  public static StaleOverlayException of(Fork fork, String action, Fork head) {
    return new StaleOverlayException("cannot " + action + " " + describe(fork, head));
  }

  static StaleOverlayException ofSession(Fork parent, Fork head) {
    if (parent.status() == Fork.Status.COMMITTED) {
      return new StaleOverlayException(
          "the session began at height %d, and the head has changed since; it is now at height %d"
              .formatted(parent.height(), head.height()));
    }
    return new StaleOverlayException("the session builds on " + describe(parent, head));
  }

  private static String describe(Fork fork, Fork head) {
    return "the overlay of height %d with root %s: %s"
        .formatted(fork.height(), fork.root(), reason(fork, head));
  }

  private static String reason(Fork fork, Fork head) {
    return switch (fork.status()) {
      case FROZEN -> "its chain does not start at the head";
      case COMMITTED -> "it has been committed, and the head is at height " + head.height();
      case DROPPED_BY_CALLER -> "it was dropped";
      case DEFEATED -> "it was dropped when a rival was committed";
      case ROLLED_BACK -> "it was dropped by a rollback";
      case DROPPED_WITH_ANCESTOR -> "it was dropped with its ancestor" + culprit(fork, head);
    };
  }

  private static String culprit(Fork fork, Fork head) {
    for (Fork ancestor : fork.ancestors()) {
      Fork.Status status = ancestor.status();
      if (status.isDropped() && status != Fork.Status.DROPPED_WITH_ANCESTOR) {
        return " of height " + ancestor.height() + " (" + reason(ancestor, head) + ")";
      }
    }
    return "";
  }
}
