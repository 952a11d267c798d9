package dev.nomt4j.internal.sync;

import dev.nomt4j.Head;
import dev.nomt4j.internal.sync.RangeHeads.Piece;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Shares out the missing ranges, so that peers who are asked at once send different keys.
 *
 * <p>A request holds its range until it is closed. When all that is missing is held, the widest
 * range is halved. So the work spreads over any number of peers, and closes in on the keys wherever
 * they cluster. A range that has been halved again and again has a peer that does not answer, and
 * is taken from it. Thread-safe.
 */
public final class RangeRequests {
  private static final int MAX_HALVINGS = 10;

  /** The ranges that are held, which never overlap, by their first keys. */
  private final NavigableMap<byte[], Hold> holds = new TreeMap<>(Arrays::compareUnsigned);

  /** One request's hold on a range. */
  public final class Hold implements AutoCloseable {
    /** What to ask for, the head that it is at, and the one to bring it to. */
    public final InclusiveRange range;

    public final Head since;
    public final Head target;
    private InclusiveRange held;
    private int halvings;

    private Hold(InclusiveRange range, Head since, Head target) {
      this.range = range;
      this.since = since;
      this.target = target;
      held = range;
    }

    @Override
    public void close() {
      synchronized (RangeRequests.this) {
        holds.remove(held.first(), this);
      }
    }
  }

  /** Returns a hold on a part of some pieces, which are in order of urgency and at least one. */
  synchronized Hold next(List<Piece> missing, Head target) {
    Piece widest = missing.get(0);
    BigInteger mostKeys = BigInteger.ZERO;
    for (Piece piece : missing) {
      for (InclusiveRange rest = piece.range(); rest != null; ) {
        Hold holder = holderOf(rest.first());
        if (holder == null) {
          return hold(untilHeld(rest), piece.head(), target);
        }
        InclusiveRange shared = Objects.requireNonNull(rest.within(holder.held));
        if (shared.keyCount().compareTo(mostKeys) > 0) {
          widest = new Piece(shared, piece.head());
          mostKeys = shared.keyCount();
        }
        rest = rest.above(shared.last());
      }
    }
    return hold(takeFromHolder(widest.range()), widest.head(), target);
  }

  /** Frees the upper half of a held range or else all of it, and returns what it has freed. */
  private InclusiveRange takeFromHolder(InclusiveRange range) {
    Hold holder = Objects.requireNonNull(holderOf(range.first()));
    byte[] middle = range.middle();
    InclusiveRange upper = range.above(middle);
    if (upper == null || ++holder.halvings > MAX_HALVINGS) {
      holder.close();
      return range;
    }
    holder.held = new InclusiveRange(holder.held.first(), middle);
    return upper;
  }

  private Hold hold(InclusiveRange range, Head since, Head target) {
    Hold hold = new Hold(range, since, target);
    holds.put(range.first(), hold);
    return hold;
  }

  private @Nullable Hold holderOf(byte[] key) {
    Map.Entry<byte[], Hold> below = holds.floorEntry(key);
    return below != null && below.getValue().held.contains(key) ? below.getValue() : null;
  }

  private InclusiveRange untilHeld(InclusiveRange range) {
    byte[] next = holds.higherKey(range.first());
    return next != null && range.contains(next) ? Objects.requireNonNull(range.below(next)) : range;
  }
}
