package dev.nomt4j.bench.archive;

import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import dev.nomt4j.bench.harness.StoreDirectory;
import dev.nomt4j.bench.job.Scale;
import dev.nomt4j.bench.worker.Samples;
import dev.nomt4j.bench.workload.AccountKeys;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;

/** Times the diff between an archive and a copy of it, in which some keys have been changed. */
final class StoreDiffs implements AutoCloseable {
  static final int KEYS = 100;

  private final SplittableRandom random = new SplittableRandom(1);
  private final List<Double> micros = new ArrayList<>();
  private final AccountStore original;
  private final AccountStore copy;

  private StoreDiffs(Path directory, Scale scale) throws IOException {
    Path other = directory.resolveSibling(directory.getFileName() + "-copy");
    StoreDirectory.copy(directory, other, false);
    original = new AccountStore(directory, scale, true);
    copy = new AccountStore(other, scale, true);
  }

  /**
   * Compares two closed stores of different sizes. They take turns, and the median round of the
   * later half counts.
   */
  static void measure(
      Path large,
      Scale largeScale,
      Path small,
      Scale smallScale,
      int reads,
      Map<String, Object> figures)
      throws IOException {
    int rounds = Math.max(1, reads / (2 * KEYS));
    try (StoreDiffs ofLarge = new StoreDiffs(large, largeScale);
        StoreDiffs ofSmall = new StoreDiffs(small, smallScale)) {
      for (int round = 0; round < rounds; round++) {
        ofLarge.timeRound();
        ofSmall.timeRound();
      }
      figures.put("diffMicros", ofLarge.median());
      figures.put("diffOfSixteenthMicros", ofSmall.median());
      figures.put("diffToSixteenth", ofLarge.median() / ofSmall.median());
    }
  }

  @Override
  public void close() {
    try (original) {
      copy.close();
    }
  }

  /** Every round has other keys, of which the original has read none for it. */
  private void timeRound() {
    Set<byte[]> keys = new TreeSet<>(Arrays::compare);
    while (keys.size() < KEYS) {
      keys.addAll(copy.draw(random, 1));
    }
    try (Session session = copy.db().beginSession()) {
      keys.forEach(key -> session.put(key, AccountKeys.value(Long.MIN_VALUE)));
      session.commit();
    }
    try (Snapshot first = original.db().snapshot();
        Snapshot second = copy.db().snapshot()) {
      long started = System.nanoTime();
      long count = first.diff(second).count();
      micros.add((System.nanoTime() - started) / 1e3);
      if (count != KEYS) {
        throw new IllegalStateException("a diff has " + count + " keys, not " + KEYS);
      }
    }
    copy.db().rollback(1);
  }

  private double median() {
    return new Samples(micros.subList(micros.size() / 2, micros.size())).median();
  }
}
