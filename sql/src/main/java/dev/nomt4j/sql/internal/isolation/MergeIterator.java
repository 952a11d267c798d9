package dev.nomt4j.sql.internal.isolation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** Merges sorted streams into one that has each key once. */
final class MergeIterator<T> implements Iterator<T> {
  private final List<Iterator<T>> sources;
  private final List<@Nullable T> upcoming = new ArrayList<>();
  private final Comparator<T> order;
  private final BinaryOperator<T> combine;

  /**
   * Starts a merge.
   *
   * @param sources the newest first, each strictly ascending by the comparator
   * @param combine joins a newer and an older element with the same key
   */
  MergeIterator(List<Iterator<T>> sources, Comparator<T> order, BinaryOperator<T> combine) {
    this.sources = sources;
    this.order = order;
    this.combine = combine;
    for (Iterator<T> source : sources) {
      upcoming.add(source.hasNext() ? source.next() : null);
    }
  }

  @Override
  public boolean hasNext() {
    for (int i = 0; i < upcoming.size(); i++) {
      if (upcoming.get(i) != null) {
        return true;
      }
    }
    return false;
  }

  @Override
  public T next() {
    T least = null;
    int first = 0;
    boolean tied = false;
    for (int i = 0; i < upcoming.size(); i++) {
      T item = upcoming.get(i);
      int comparison = item == null ? 1 : least == null ? -1 : order.compare(item, least);
      if (comparison < 0) {
        least = item;
        first = i;
      }
      tied = comparison == 0 || (tied && comparison > 0);
    }
    if (least == null) {
      throw new NoSuchElementException();
    }
    T merged = least;
    advance(first);
    for (int i = first + 1; tied && i < upcoming.size(); i++) {
      T item = upcoming.get(i);
      if (item != null && order.compare(item, least) == 0) {
        merged = combine.apply(merged, item);
        advance(i);
      }
    }
    return merged;
  }

  private void advance(int source) {
    upcoming.set(source, sources.get(source).hasNext() ? sources.get(source).next() : null);
  }
}
