package dev.nomt4j.internal.compare;

import dev.nomt4j.Change;
import dev.nomt4j.internal.read.Lease;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.diff.LeafRun;
import dev.nomt4j.trie.internal.diff.NodePair;
import dev.nomt4j.trie.internal.diff.TrieDiff;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import java.util.Optional;
import java.util.Spliterators;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The difference between two leased views. Each step is one read under both leases. */
public final class SnapshotDiff extends Spliterators.AbstractSpliterator<Change> {
  private final Scheme scheme;
  private final Lease before;
  private final Lease after;
  private final InclusiveRange range;
  private final boolean reversed;
  private @Nullable TrieDiff walk;

  /** A step that failed has moved the walk, so going on would silently skip a change. */
  private @Nullable Throwable failure;

  public SnapshotDiff(
      Scheme scheme, Lease before, Lease after, InclusiveRange range, boolean reversed) {
    super(Long.MAX_VALUE, ORDERED | DISTINCT | NONNULL);
    this.scheme = scheme;
    this.before = before;
    this.after = after;
    this.range = range;
    this.reversed = reversed;
  }

  @Override
  public boolean tryAdvance(Consumer<? super Change> action) {
    if (failure != null) {
      throw new IllegalStateException("the diff failed earlier", failure);
    }
    Optional<Change> change;
    try {
      change = before.readWith(after, this::step);
    } catch (RuntimeException | Error e) {
      failure = e;
      throw e;
    }
    change.ifPresent(action);
    return change.isPresent();
  }

  private Optional<Change> step(StateView first, StateView second) {
    if (walk == null) {
      walk = new TrieDiff(NodePair.roots(scheme, first, second), range, reversed);
    }
    return Optional.ofNullable(walk.next())
        .map(
            found ->
                new Change(
                    false,
                    found.key(),
                    value(first, found.key(), found.before()),
                    value(second, found.key(), found.after())));
  }

  private static byte @Nullable [] value(StateView view, byte[] key, @Nullable LeafRun leaf) {
    return leaf == null ? null : leaf.value(key, view::valueOfLeaf);
  }
}
