package dev.nomt4j.bench.archive;

import dev.nomt4j.Nomt;
import dev.nomt4j.Snapshot;
import dev.nomt4j.bench.worker.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;

/**
 * Times reads of random accounts at the head and at three earlier heights. The heights take turns,
 * every round has new keys, and the median round counts.
 */
final class PastReads {
  private static final int WARM_UP_ROUNDS = 2;
  private static final int ROUNDS = 5;
  private static final int GETS_PER_PROOF = 20;
  private static final int NEAR_BLOCKS = 100;
  private static final List<String> PLACES = List.of("Head", "Near", "Middle", "Oldest");

  /** Reads one key, and returns something of the answer so that it cannot be optimised away. */
  private interface Read {
    int of(Snapshot open, byte[] key);
  }

  private final SplittableRandom random = new SplittableRandom(1);
  private final AccountStore store;
  private final Nomt db;
  private final int gets;
  private final long[] heights;

  PastReads(AccountStore store, int gets) {
    this.store = store;
    this.gets = gets;
    db = store.db();
    long head = db.head().height();
    long oldest = db.oldestHeight();
    heights = new long[] {head, Math.max(oldest, head - NEAR_BLOCKS), (head + oldest) / 2, oldest};
  }

  void measure(Map<String, Object> figures) {
    verify();
    double[] opening =
        time(
            "openAndGet",
            gets,
            figures,
            (open, key) -> {
              try (Snapshot past = db.snapshotAt(open.height())) {
                return Objects.requireNonNull(past.get(key)).length;
              }
            });
    figures.put("openAndGetOldestToNear", opening[3] / opening[1]);
    double[] get =
        time("get", gets, figures, (open, key) -> Objects.requireNonNull(open.get(key)).length);
    figures.put("getWorstToHead", worstToHead(get));
    int proofs = Math.max(1, gets / GETS_PER_PROOF);
    double[] proof =
        time("proof", proofs, figures, (open, key) -> open.prove(key).toBytes().length);
    figures.put("proofWorstToHead", worstToHead(proof));
  }

  /** Fails unless gets at each height give what its root commits to. */
  private void verify() {
    for (long height : heights) {
      try (Snapshot past = db.snapshotAt(height)) {
        for (byte[] key : store.draw(random, 100)) {
          if (!Arrays.equals(past.get(key), past.prove(key).verify(past.root()).get(key))) {
            throw new IllegalStateException("a get and its proof differ at height " + height);
          }
        }
      }
    }
  }

  /** Notes and returns the microseconds that a read takes at each height. */
  private double[] time(String name, int count, Map<String, Object> figures, Read read) {
    List<List<Double>> rounds =
        PLACES.stream().<List<Double>>map(place -> new ArrayList<>()).toList();
    for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
      for (int place = 0; place < heights.length; place++) {
        double micros = timeRound(heights[place], store.draw(random, count), read);
        if (round >= 0) {
          rounds.get(place).add(micros);
        }
      }
    }
    double[] medians = rounds.stream().mapToDouble(each -> new Samples(each).median()).toArray();
    for (int place = 0; place < medians.length; place++) {
      figures.put(name + PLACES.get(place) + "Micros", medians[place]);
    }
    return medians;
  }

  private double timeRound(long height, List<byte[]> keys, Read read) {
    try (Snapshot open = db.snapshotAt(height)) {
      long started = System.nanoTime();
      for (byte[] key : keys) {
        if (read.of(open, key) == 0) {
          throw new IllegalStateException("an answer at height " + height + " is empty");
        }
      }
      return (System.nanoTime() - started) / 1e3 / keys.size();
    }
  }

  private static double worstToHead(double[] micros) {
    return Arrays.stream(micros).skip(1).max().orElseThrow() / micros[0];
  }
}
