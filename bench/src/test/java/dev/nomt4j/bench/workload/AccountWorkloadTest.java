package dev.nomt4j.bench.workload;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.bench.job.Job;
import dev.nomt4j.bench.job.Scale;
import dev.nomt4j.bench.job.Task;
import dev.nomt4j.bench.job.Variant;
import dev.nomt4j.trie.Scheme;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AccountWorkloadTest {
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

  private static String key(String engine, long account) {
    return HEX.formatHex(new AccountKeys(job(Task.LOAD, engine)).key(account));
  }

  private static long total(Map<String, String> state) {
    return state.values().stream().mapToLong(HexFormat::fromHexDigitsToLong).sum();
  }

  private static Map<String, String> run(Task task, String name, int blocks) {
    MapEngine engine = new MapEngine();
    AccountKeys accounts = new AccountKeys(job(task, name));
    accounts.ids().forEach(id -> engine.put(accounts.key(id), accounts.initialValue(id)));
    new AccountWorkload(job(task, name), engine).run(blocks);
    return engine.state;
  }

  private static Job job(Task task, String name) {
    return new Job(task, Variant.parse(name, Scheme.BLAKE3), "", SCALE);
  }
}
