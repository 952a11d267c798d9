package dev.nomt4j.internal.sync;

import dev.nomt4j.Head;
import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.InvalidProofException.Reason;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How far a sync has come: all keys, cut into ranges, each with the head whose entries it has. At
 * first there is one, at the store's head, and in the end one, at the target. Thread-safe.
 *
 * <pre>
 *   00…                                                  ff…
 *   │ target    │ earlier target │ target │ store's head   │
 *      done       needs changes     done    needs changes, or chunks if that state is empty
 * </pre>
 *
 * <p>Heads with one root are one state here. A range only moves to a later target, so an answer
 * that was slow to come is used if it still helps, and never undoes anything.
 */
final class RangeHeads {
  /** With so many ranges, a proof counts only where it starts with one. */
  static final int MAX_RANGES = 1 << 16;

  /** So many targets are remembered, and so are trusted when a late answer names them. */
  static final int MAX_TARGETS = 1 << 10;

  /** A range, and the head that it is at. */
  record Piece(InclusiveRange range, Head head) {}

  /** A head, and how many targets had been named before it. */
  private record Target(Head head, long number) {}

  private final InclusiveRange all;
  private final Head base;
  private final NavigableMap<byte[], Piece> pieces = new TreeMap<>(Arrays::compareUnsigned);

  /** How many possible keys the pieces of each root have together. */
  private final Map<Root, BigInteger> keyCounts = new HashMap<>();

  private final Map<Root, Target> targets = new LinkedHashMap<>();
  private Target target;

  RangeHeads(Scheme scheme, Head base) {
    all = InclusiveRange.all(scheme);
    this.base = base;
    target = new Target(base, 0);
    put(all, base);
  }

  synchronized Head target() {
    return target.head;
  }

  synchronized boolean isComplete() {
    return pieces.size() == 1 && isDone(around(all.first()));
  }

  /** Returns the ranges that are not at the target: the longest left behind first, empty last. */
  synchronized List<Piece> missing() {
    return pieces.values().stream()
        .filter(piece -> !isDone(piece))
        .sorted(
            Comparator.<Piece, Boolean>comparing(piece -> piece.head.root().equals(Root.EMPTY))
                .thenComparingLong(this::number))
        .map(piece -> new Piece(piece.range, latest(piece.head)))
        .toList();
  }

  /** Returns the share of all possible keys that is at the target. */
  synchronized double progress() {
    BigInteger done = keyCounts.getOrDefault(target.head.root(), BigInteger.ZERO);
    return done.doubleValue() / all.keyCount().doubleValue();
  }

  /** Takes note of a durable record. */
  synchronized void apply(JournalRecord record) {
    if (record.kind().hasEntries()) {
      move(record.range(), record.head());
    } else {
      target = new Target(record.head(), target.number + 1);
      targets.remove(record.head().root());
      targets.put(record.head().root(), target);
      if (targets.size() > MAX_TARGETS) {
        targets.remove(targets.keySet().iterator().next());
      }
    }
  }

  /**
   * Returns the parts of a proof that bring a range forward, each with the head that they lead to.
   *
   * @throws InvalidProofException if it is of a root that the caller has not vouched for
   */
  synchronized List<Piece> usefulParts(ProvedRanges proved) {
    Target reached = targets.get(proved.root());
    if (reached == null) {
      throw new InvalidProofException(
          Reason.ROOT_MISMATCH,
          "the proof leads to the root " + proved.root() + ", not to " + target.head.root());
    }
    Root from = proved.oldRoot();
    if (from != null && !isKnown(from)) {
      throw new InvalidProofException(
          Reason.ROOT_MISMATCH, "the changes start from the root " + from + ", which is unknown");
    }
    List<Piece> parts = new ArrayList<>();
    for (InclusiveRange range : proved.ranges()) {
      byte[] start = around(range.first()).range.first();
      for (Piece piece : pieces.subMap(start, true, range.last(), true).values()) {
        boolean fits = from == null || from.equals(piece.head.root());
        boolean hasRoom =
            range.contains(piece.range.first()) || pieces.size() + 2 * parts.size() < MAX_RANGES;
        if (fits && hasRoom && number(piece) < reached.number) {
          parts.add(new Piece(Objects.requireNonNull(piece.range.within(range)), reached.head));
        }
      }
    }
    return parts;
  }

  private boolean isDone(Piece piece) {
    return piece.head.root().equals(target.head.root());
  }

  private boolean isKnown(Root root) {
    return root.equals(base.root()) || targets.containsKey(root) || keyCounts.containsKey(root);
  }

  private long number(Piece piece) {
    Target named = targets.get(piece.head.root());
    return named == null ? 0 : named.number;
  }

  /** Returns the last target with the same root, which peers will keep for longer. */
  private Head latest(Head head) {
    Target named = targets.get(head.root());
    return named == null ? head : named.head;
  }

  private void move(InclusiveRange range, Head head) {
    Piece low = around(range.first());
    Piece high = around(range.last());
    List.copyOf(pieces.subMap(low.range.first(), true, range.last(), true).values())
        .forEach(this::remove);
    put(low.range.below(range.first()), low.head);
    put(high.range.above(range.last()), high.head);

    InclusiveRange joined = range;
    Map.Entry<byte[], Piece> before = pieces.lowerEntry(range.first());
    if (before != null && before.getValue().head.root().equals(head.root())) {
      joined = new InclusiveRange(before.getValue().range.first(), joined.last());
      remove(before.getValue());
    }
    Map.Entry<byte[], Piece> after = pieces.higherEntry(range.last());
    if (after != null && after.getValue().head.root().equals(head.root())) {
      joined = new InclusiveRange(joined.first(), after.getValue().range.last());
      remove(after.getValue());
    }
    put(joined, head);
  }

  private void put(@Nullable InclusiveRange range, Head head) {
    if (range != null) {
      pieces.put(range.first(), new Piece(range, head));
      keyCounts.merge(head.root(), range.keyCount(), BigInteger::add);
    }
  }

  private void remove(Piece piece) {
    pieces.remove(piece.range.first());
    BigInteger count = piece.range.keyCount();
    keyCounts.computeIfPresent(
        piece.head.root(), (root, total) -> total.equals(count) ? null : total.subtract(count));
  }

  private Piece around(byte[] key) {
    return Objects.requireNonNull(pieces.floorEntry(key)).getValue();
  }
}
