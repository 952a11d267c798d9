package dev.nomt4j.overlay.internal.live;

import dev.nomt4j.overlay.internal.layer.SortedRun;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A journal as a few sorted runs, for scans. They are made only when a scan asks, and merge as in a
 * binary counter.
 *
 * <p>Undoing drops the runs that it reaches. So a run spans a savepoint only if it is no longer
 * than what has been written after it: then the undoing pays for sorting its remains again, and yet
 * the number of runs does not follow the number of savepoints.
 */
final class ScanRuns {
  /** A range of writes, and its run if it has been sorted. */
  private record Span(int from, int to, @Nullable SortedRun run) {
    int length() {
      return to - from;
    }
  }

  private final Savepoints savepoints;
  private final List<Span> spans = new ArrayList<>();

  ScanRuns(Savepoints savepoints) {
    this.savepoints = savepoints;
  }

  /** Returns all of a table's writes as runs, oldest first. */
  List<SortedRun> of(LiveTable table) {
    if (end() < table.size()) {
      extendTo(table.size());
      merge(table.size());
    }
    List<SortedRun> runs = new ArrayList<>(spans.size());
    for (int i = 0; i < spans.size(); i++) {
      Span span = spans.get(i);
      SortedRun run = span.run();
      if (run == null) {
        run = table.sortedForScans(span.from(), span.to());
        spans.set(i, new Span(span.from(), span.to(), run));
      }
      runs.add(run);
    }
    return runs;
  }

  /** Drops the runs that have any write but the first {@code count}. */
  void truncate(int count) {
    while (end() > count) {
      spans.remove(spans.size() - 1);
    }
  }

  private int end() {
    return spans.isEmpty() ? 0 : spans.get(spans.size() - 1).to();
  }

  private void extendTo(int size) {
    for (int from = end(); from < size; from = end()) {
      int unbroken = Math.min(savepoints.after(from), size);
      spans.add(new Span(from, Math.max(unbroken, savepoints.upTo((from + size) / 2)), null));
    }
  }

  private void merge(int size) {
    int count = 0;
    for (int i = 0; i < spans.size(); i++) {
      Span span = spans.get(i);
      while (count > 0 && shouldMerge(spans.get(count - 1), span, size)) {
        span = new Span(spans.get(--count).from(), span.to(), null);
      }
      spans.set(count++, span);
    }
    spans.subList(count, spans.size()).clear();
  }

  private boolean shouldMerge(Span older, Span newer, int size) {
    return older.length() <= 2 * newer.length()
        && (older.length() + newer.length() <= size - newer.to()
            || savepoints.after(older.from()) >= newer.to());
  }
}
