package dev.nomt4j.trie;

import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.verify.Claims;
import java.util.Arrays;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Merges a witness's entries with a session's writes. Each step asks for cover only up to the key
 * that it stops at, since the recorded scan may have gone no further.
 */
final class StatelessScan implements Iterator<Lookup.Present> {
  private final VerifiedProof before;
  private final WriteTree writes;
  private final boolean reversed;

  private @Nullable InclusiveRange remaining;
  private Lookup.@Nullable Present next;

  StatelessScan(VerifiedProof before, WriteTree writes, InclusiveRange span, boolean reversed) {
    this.before = before;
    this.writes = writes;
    this.remaining = span;
    this.reversed = reversed;
  }

  @Override
  public boolean hasNext() {
    while (next == null && remaining != null) {
      step(remaining);
    }
    return next != null;
  }

  @Override
  public Lookup.Present next() {
    Lookup.Present entry = hasNext() ? next : null;
    if (entry == null) {
      throw new NoSuchElementException();
    }
    next = null;
    return entry;
  }

  private void step(InclusiveRange span) {
    byte[] stop = reversed ? span.first() : span.last();
    KeyValue put = writes.firstPut(reversed ? span.last() : span.first(), reversed);
    if (put != null) {
      stop = nearer(put.key(), stop);
    }
    Claims claims = before.claims;
    int index = reversed ? claims.countUpTo(span.last()) - 1 : claims.countBelow(span.first());
    index = writes.firstVisible(index, reversed);
    if (index >= 0 && index < claims.entryCount()) {
      stop = nearer(claims.key(index), stop);
    }
    before.requireCovered(
        reversed ? new InclusiveRange(stop, span.last()) : new InclusiveRange(span.first(), stop));
    KeyValue own = writes.get(stop);
    byte[] value = own == null ? before.get(stop) : own.value();
    next = value == null ? null : new Lookup.Present(stop.clone(), value.clone());
    remaining = reversed ? span.below(stop) : span.above(stop);
  }

  private byte[] nearer(byte[] a, byte[] b) {
    return (Arrays.compareUnsigned(a, b) < 0) != reversed ? a : b;
  }
}
