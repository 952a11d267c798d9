package dev.nomt4j;

/**
 * Hears of every move of the head, in order, on the thread that made it and before the next. A
 * listener may read the store, but not change or close it. What it throws is logged.
 */
@FunctionalInterface
public interface CommitListener {
  /** Called once for each commit, and for an import or a sync, when it has become the head. */
  void committed(Head head);

  /** Called when a rollback has made an earlier height the head. */
  default void rolledBack(Head head) {}
}
