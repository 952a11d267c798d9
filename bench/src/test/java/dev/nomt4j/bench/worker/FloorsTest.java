package dev.nomt4j.bench.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.nomt4j.bench.workload.SplitMix;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class FloorsTest {
  @Test
  void theFloorCountsTheBranchesThatARealTrieChanges() {
    SplitMix random = new SplitMix(7);
    long[] keys = new long[20_000];
    TreeSet<Long> sorted = new TreeSet<>();
    for (int i = 0; i < keys.length; i++) {
      keys[i] = random.next() >>> 2;
      sorted.add(keys[i]);
    }
    Set<String> branches = new HashSet<>();
    for (int update = 0; update < 500; update++) {
      long key = keys[(int) random.below(keys.length)];
      for (int shift = 62; ; shift--) {
        long first = key >>> shift << shift;
        long last = first + (1L << shift) - 1;
        if (sorted.ceiling(first).equals(sorted.floor(last))) {
          break;
        }
        branches.add(first + "/" + shift);
      }
    }

    assertThat(Floors.changedBranches(keys.length, 500))
        .isCloseTo(branches.size(), withinPercentage(3));
  }
}
