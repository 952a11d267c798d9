package dev.nomt4j.overlay.internal.frozen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.nomt4j.overlay.internal.layer.HexChanges;
import dev.nomt4j.overlay.internal.layer.KeyHash;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A backlog against a map, through commits, merges, seals and checkpoints in any order. */
class BacklogTest {
  private static final long NO_LIMIT = 1L << 40;

  @ParameterizedTest(name = "seed {0}")
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void theNewestChangeSurvivesMergesThatRaceWithCheckpoints(int seed) {
    Random random = new Random(seed);
    List<String> keys = HexChanges.keys(random, 3 * seed, 400);
    Backlog backlog = new Backlog(new KeyHash(1, 2));
    ModelledChain model = ModelledChain.EMPTY;
    List<Backlog.Merge> underWay = new ArrayList<>();
    int sealed = 0;
    for (int step = 0; step < 400; step++) {
      int choice = random.nextInt(40);
      if (choice == 0) {
        backlog = backlog.allSealed();
        sealed = model.layers.length;
      } else if (choice == 1) {
        backlog = backlog.withoutSealed();
        model = model.withoutOldest(sealed);
        sealed = 0;
      } else if (choice < 12 && backlog.nextMerge(Space.STATE, NO_LIMIT) != null) {
        underWay.add(backlog.nextMerge(Space.STATE, NO_LIMIT));
      } else if (choice < 24 && !underWay.isEmpty()) {
        Backlog.Merge merge = underWay.remove(random.nextInt(underWay.size()));
        merge.perform();
        backlog = backlog.with(merge);
      } else {
        model =
            model.with(
                random,
                Stream.generate(() -> HexChanges.pick(random, keys))
                    .limit(random.nextInt(40))
                    .toList());
        backlog = backlog.with(model.top());
      }
      assertThat(backlog.depth()).isEqualTo(model.layers.length);
      for (String key : keys) {
        byte[] bytes = HexChanges.bytes(key);
        long found = backlog.find(Space.STATE, bytes, 0, bytes.length);
        String cell =
            found == Backlog.UNKNOWN
                ? null
                : ModelledChain.cell(
                    backlog.run(Space.STATE, (int) (found >>> 32)).changes(), (int) found);
        assertEquals(model.newest.get(key), cell, key);
      }
    }
  }

  @Test
  void theRunsOfThousandsOfCommitsAreFew() {
    Random random = new Random(1);
    Backlog backlog = new Backlog(new KeyHash(1, 2));
    for (int commit = 0; commit < 5000; commit++) {
      backlog =
          backlog.with(
              ModelledChain.EMPTY.with(random, List.of(HexChanges.cell(random, 32))).top());
      Backlog.Merge merge = backlog.nextMerge(Space.STATE, NO_LIMIT);
      if (merge != null) {
        merge.perform();
        backlog = backlog.with(merge);
      }
      assertThat(backlog.runCount(Space.STATE)).isLessThan(24);
    }
  }
}
