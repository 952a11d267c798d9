package dev.nomt4j.overlay.internal.layer;

import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.LoadSink;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Walks the newest change to each key of some runs, deletes included, in either direction. */
public final class RunMerge {
  private static final int READ_AHEAD = 16;

  private final boolean reverse;

  /** A binary heap with the source of the next change on top. */
  private final Source[] heap;

  private int size;
  private @Nullable SortedRun run;
  private int age;
  private int index;

  private static final class Source {
    final SortedRun run;
    final Changes changes;
    final int age;
    int index;
    int remaining;
    long sortWord;

    Source(SortedRun run, int age) {
      this.run = run;
      this.changes = run.changes();
      this.age = age;
    }
  }

  /** Starts on the keys from {@code low} up to, but without, {@code high}. Runs go oldest first. */
  public RunMerge(List<SortedRun> runs, byte[] low, byte @Nullable [] high, boolean reverse) {
    this.reverse = reverse;
    heap = new Source[runs.size()];
    for (int i = 0; i < heap.length; i++) {
      Changes changes = runs.get(i).changes();
      int from = changes.lowerBound(low, 0, low.length);
      int to = high == null ? changes.size() : changes.lowerBoundFrom(from, high, 0, high.length);
      if (from < to) {
        Source source = new Source(runs.get(i), heap.length - i);
        source.index = reverse ? to - 1 : from;
        source.remaining = to - from;
        source.sortWord = changes.sortWord(source.index);
        heap[size++] = source;
      }
    }
    for (int i = size / 2 - 1; i >= 0; i--) {
      sink(i);
    }
  }

  /**
   * Loads what starting at a key will read of some runs, a stage at a time, so that the misses
   * overlap.
   */
  public static void prefetch(List<SortedRun> runs, byte[] low) {
    long sortWord = Changes.sortWord(low, 0, low.length);
    int[] guesses = new int[runs.size()];
    for (int i = 0; i < guesses.length; i++) {
      guesses[i] = runs.get(i).changes().guess(sortWord);
    }
    long sum = 0;
    for (int i = 0; i < guesses.length; i++) {
      Changes changes = runs.get(i).changes();
      sum += guesses[i] < changes.size() ? changes.sortWord(guesses[i]) : 0;
    }
    LoadSink.use(sum);
  }

  /** Moves to the next key, if there is one. */
  public boolean next() {
    if (size == 0) {
      return false;
    }
    Source first = heap[0];
    run = first.run;
    age = first.age;
    index = first.index;
    long sortWord = first.sortWord;
    do {
      advanceTop();
    } while (size > 0
        && heap[0].sortWord == sortWord
        && compare(heap[0], first.changes, index) == 0);
    return true;
  }

  /**
   * Returns one run that changes what some do, oldest first. None has spilled, and it shares their
   * long cells.
   */
  public static SortedRun flatten(Space space, List<SortedRun> runs) {
    // The order is found first, so that the arrays can have their exact sizes.
    int[] ages = new int[runs.stream().mapToInt(run -> run.changes().size()).sum()];
    int[] indexes = new int[ages.length];
    int count = 0;
    int totalBytes = 0;
    for (RunMerge merge = new RunMerge(runs, new byte[0], null, false); merge.next(); count++) {
      ages[count] = merge.age;
      indexes[count] = merge.index;
      totalBytes = Math.addExact(totalBytes, merge.run().changes().entryBytes(merge.index));
    }
    Blobs blobs = new Blobs(null, Blobs.USUAL_MIN_BYTES);
    Changes.Builder out = new Changes.Builder(count, totalBytes);
    for (int i = 0; i < count; i++) {
      runs.get(runs.size() - ages[i]).copyTo(out, blobs, indexes[i]);
    }
    return new SortedRun(space, out.build(), blobs);
  }

  public SortedRun run() {
    if (run == null) {
      throw new IllegalStateException("the merge has not started");
    }
    return run;
  }

  /** Returns the current change's index in its {@link #run}. */
  public int index() {
    return index;
  }

  private void advanceTop() {
    Source top = heap[0];
    if (--top.remaining == 0) {
      heap[0] = heap[--size];
    } else {
      top.index += reverse ? -1 : 1;
      top.sortWord = top.changes.sortWord(top.index);
      if (top.index % READ_AHEAD == 0 && !reverse) {
        // The processor cannot follow dozens of interleaved streams by itself.
        LoadSink.use(top.changes.touch(top.index, top.index + Math.min(READ_AHEAD, top.remaining)));
      }
    }
    sink(0);
  }

  private void sink(int from) {
    int at = from;
    Source source = heap[at];
    for (int child = 2 * at + 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && precedes(heap[child + 1], heap[child])) {
        child++;
      }
      if (!precedes(heap[child], source)) {
        break;
      }
      heap[at] = heap[child];
      at = child;
    }
    if (at != from) {
      heap[at] = source;
    }
  }

  private boolean precedes(Source a, Source b) {
    if (a.sortWord != b.sortWord) {
      return (a.sortWord < b.sortWord) != reverse;
    }
    int order = compare(a, b.changes, b.index);
    return order == 0 ? a.age < b.age : (order < 0) != reverse;
  }

  private static int compare(Source source, Changes other, int index) {
    return source.changes.compare(
        source.index,
        other.sortWord(index),
        other.bytes(),
        other.keyOffset(index),
        other.keyLength(index));
  }
}
