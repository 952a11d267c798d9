package dev.nomt4j.bench.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.nomt4j.bench.engine.BenchEngine;
import dev.nomt4j.trie.Scheme;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class WorkloadTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final Scale SCALE = new Scale(50, 0, 5, 40, 16, false);

  @Test
  void anAccountsKeyIsTheSha256OfItsNumber() {
    String hash = "cd2662154e6d76b2b2b92e70c0cac3ccf534f9b74eb5b89819ec509083d00a50";

    assertThat(key("nomt4j", 1)).isEqualTo(hash);
    assertThat(key("nomt4j-jam", 1)).isEqualTo(hash.substring(0, 62));
    assertThat(key("nomt4j-prefix", 1)).isEqualTo("6163636f756e7473" + hash.substring(16));
  }

  @Test
  void transfersMoveMoneyAndMakeNone() {
    Map<String, String> before = run(Task.TRANSFERS, "nomt4j", 0);
    Map<String, String> after = run(Task.TRANSFERS, "nomt4j", 5);

    assertThat(after).isNotEqualTo(before).containsOnlyKeys(before.keySet());
    assertThat(total(after)).isEqualTo(total(before));
  }

  @Test
  void batchedReadsEndInTheSameStateThoughAccountsRepeatInABlock() {
    assertThat(run(Task.TRANSFERS, "nomt4j-batched", 5))
        .isEqualTo(run(Task.TRANSFERS, "nomt4j", 5));
  }

  @Test
  void halfOfAllWritesGoToNewKeys() {
    assertThat(run(Task.WRITES, "nomt4j", 5)).hasSize(50 + 5 * 40);
  }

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

  private static String key(String engine, long account) {
    return HEX.formatHex(new AccountKeys(Variant.parse(engine, Scheme.BLAKE3)).key(account));
  }

  private static long total(Map<String, String> state) {
    return state.values().stream().mapToLong(HexFormat::fromHexDigitsToLong).sum();
  }

  private static Map<String, String> run(Task task, String name, int blocks) {
    MapEngine engine = new MapEngine();
    Workload workload = new Workload(new Job(task, Variant.parse(name, Scheme.BLAKE3), "", SCALE));
    workload.load(engine, 16);
    workload.run(engine, blocks);
    return engine.committed;
  }

  private static final class MapEngine implements BenchEngine {
    private final Map<String, String> state = new HashMap<>();
    private Map<String, String> committed = Map.of();

    @Override
    public byte[] get(byte[] key) {
      return HEX.parseHex(state.get(HEX.formatHex(key)));
    }

    @Override
    public void put(byte[] key, byte[] value) {
      state.put(HEX.formatHex(key), HEX.formatHex(value));
    }

    @Override
    public void commit() {
      committed = Map.copyOf(state);
    }

    @Override
    public void settle() {}

    @Override
    public Optional<String> root() {
      return Optional.empty();
    }

    @Override
    public void close() {}
  }
}
