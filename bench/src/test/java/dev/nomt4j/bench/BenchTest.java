package dev.nomt4j.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BenchTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          transfers --accounts 0 | --accounts must be
          transfers --accounts 2^33 | --accounts must be
          transfers --blocks 0 | --blocks must be
          transfers --memory 1 | --memory must be
          transfers --engines leveldb | unknown engine 'leveldb'
          transfers --engines rocksdb-jam | takes the suffixes
          transfers --engines nomt4j-jam-sha256 | more than one scheme
          transfers --engines nomt4j --blocks-of tuweni=3 | which is not run
          transfers --chart no/such/chart.svg | does not exist
          reads --engines nomt-rs | cannot measure nomt-rs
          chain --accounts 1000 | at least 1024
          chain --engines nomt4j-prefix | cannot measure nomt4j-prefix
          writes --engines commonware | cannot measure commonware
          scaling --filter nothing | no case has a name
          scaling --rounds 0 | --rounds must be
          archive --accounts 100 | at least 1600
          load | needs --dir
          chart no-such-file | cannot read no-such-file
          """)
  void badUsageIsOneLineAndRunsNothing(String command, String cause) {
    assertThat(run(command.split(" "))).isEqualTo(Bench.BAD_USAGE);
    assertThat(out.toString()).isEmpty();
    assertThat(err.toString()).hasLineCount(1).contains(cause);
  }

  @Test
  void anArchiveIsMeasuredAtEachHeightAndAgainstASmallerOne() throws IOException {
    String command = "archive --accounts 1600 --blocks 16 --block-size 50 --memory 16 --reads 20";

    assertThat(run((command + " --json").split(" "))).isZero();
    JsonNode row = rows().get(0);
    for (String figure :
        List.of("transferRatio", "getOldestMicros", "proofNearMicros", "diffToSixteenth")) {
      assertThat(row.get(figure).asDouble()).as(figure).isPositive();
    }
    assertThat(row.get("ofWhichTree").asDouble()).isGreaterThan(8);
  }

  @Test
  void ourStoreEndsOnRustNomtsRootAndLeavesOnlyTheLoadedStore(@TempDir Path stores)
      throws IOException {
    String command =
        "transfers --accounts 3000 --warm-up 2 --blocks 4 --block-size 200 --memory 64 --runs 1"
            + " --engines nomt4j,nomt4j-batched-pipelined --json --dir ";
    String[] args = (command + "DIR").split(" ");
    args[args.length - 1] = stores.toString();

    assertThat(run(args)).isZero();
    List<JsonNode> rows = rows();
    // Both as `--engines nomt-rs` prints them.
    assertThat(rows)
        .extracting(row -> row.get("root").asText())
        .containsOnly("0x34d5eae52b83e7f125e8354b13a520b5f256891cad7dc75232f2a8b4d9c3eff7");
    assertThat(rows)
        .extracting(row -> row.get("checksum").asText())
        .containsOnly("0x3bebb6e9820f717c");
    assertThat(stores.toFile().list()).containsExactly("nomt4j-blake3-3000");
  }

  @Test
  void recoveryFindsTheCommitsThatNoCheckpointHadTaken() throws IOException {
    String command =
        "recover --accounts 3000 --warm-up 0 --blocks 3 --block-size 50 --memory 64 --runs 1"
            + " --engines nomt4j-imported --json";

    assertThat(run(command.split(" "))).isZero();
    JsonNode row = new ObjectMapper().readTree(out.toString());
    assertThat(row.get("unsettledCommitsAtKill").asInt()).isEqualTo(3);
    assertThat(row.fieldNames()).toIterable().contains("recoverMs", "openMs");
  }

  @Test
  void everyEngineReadsTheSameOnTheChainAndOursEndsOnRustNomtsRoot() throws IOException {
    String command =
        "chain --accounts 2^14 --blocks 8 --block-size 100 --memory 64 --runs 1 --json"
            + " --engines nomt4j,nomt4j-batched-pipelined,rocksdb,rocksdb-batched";

    assertThat(run(command.split(" "))).isZero();
    List<JsonNode> rows = rows();
    // Both as `--engines nomt-rs` prints them.
    assertThat(rows)
        .extracting(row -> row.get("checksum").asText())
        .containsOnly("0x7590d31dad91fe78");
    assertThat(rows.subList(0, 2))
        .extracting(row -> row.get("root").asText())
        .containsOnly("0x30df411e30c30f2210a1fbd99d9c08ca7bc64d5a29806492895a71c53cbccf9f");
  }

  private List<JsonNode> rows() throws IOException {
    return new ObjectMapper()
        .readerFor(JsonNode.class)
        .<JsonNode>readValues(out.toString())
        .readAll();
  }

  private int run(String... args) {
    return new Bench(new PrintWriter(out), new PrintWriter(err)).run(args);
  }
}
