package dev.nomt4j.cli;

import static dev.nomt4j.cli.Terminal.A;
import static dev.nomt4j.cli.Terminal.B;
import static dev.nomt4j.cli.Terminal.ROOT_A;
import static dev.nomt4j.cli.Terminal.ROOT_AB;
import static dev.nomt4j.cli.Terminal.nomt;
import static dev.nomt4j.cli.Terminal.pipe;
import static dev.nomt4j.cli.Terminal.publicData;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The files that people give to export, import and apply, rightly or not. */
class RealFilesTest {
  private static final String JAM_A = "00".repeat(30) + "01";
  private static final String JAM_B = "40" + "00".repeat(30);
  private static final String JAM_ROOT_A =
      "0xd3c269a99d5035bb6a93f023923b406d88858e2d52c24be252ba4fee2a3d95ec";
  private static final String JAM_ROOT_AB =
      "0x33b71c26d03f9785e014cb859c5e599b5987052f0455f87700816d86a4212420";
  private static final String STATE_A = state(JAM_ROOT_A, keyval(JAM_A, "01"));
  private static final String STATE_AB =
      state(JAM_ROOT_AB, keyval(JAM_B, "") + ", " + keyval(JAM_A, "01"));

  @TempDir Path temp;
  private Path db;

  @BeforeEach
  void name() {
    db = temp.resolve("db");
  }

  @Test
  void exportReplacesOnlyAnExportOrAnEmptyFile() throws IOException {
    Path file = Files.writeString(temp.resolve("state.csv"), "key,value\n");
    nomt("export", Terminal.twoBlocks(db), file).failsWith(2, "--force");
    assertThat(file).hasContent("key,value");
    nomt("export", db, file, "--force").out();
    nomt("export", db, file).out();
    nomt("export", db, Files.writeString(file, "")).out();
    assertThat(nomt("import", temp.resolve("copy"), file).lines()).containsExactly("2 " + ROOT_AB);
  }

  @Test
  void aChainSpecIsAJamState() {
    String spec =
        "{\"id\": \"dev\", \"bootnodes\": [\"a@b\"], \"genesis_state\": {\"%s\": \"01\"}, \"protocol_parameters\": \"00\"}"
            .formatted(JAM_A);
    pipe(spec, "apply", db, "-").failsWith(2, "JAM chain spec", "nomt import");
    pipe(spec, "import", db, "-", "--scheme", "sha256").failsWith(2, "jam");
    assertThat(pipe(spec, "import", db, "-").lines()).containsExactly("1 " + JAM_ROOT_A);
  }

  @Test
  void aFolderOfTraceStepsIsAppliedInOrder() throws IOException {
    Path trace = Files.createDirectory(temp.resolve("trace"));
    nomt("apply", db, trace).failsWith(2, "no JAM trace steps");
    Files.writeString(
        trace.resolve("genesis.json"), "{\"header\": {}, \"state\": " + STATE_A + "}");
    Files.writeString(trace.resolve("9.json"), step(STATE_A, STATE_AB));
    Files.writeString(trace.resolve("10.json"), step(STATE_AB, STATE_A));
    Files.write(trace.resolve("10.bin"), new byte[9]);
    assertThat(nomt("apply", db, trace).lines())
        .containsExactly("1 " + JAM_ROOT_A, "2 " + JAM_ROOT_AB, "3 " + JAM_ROOT_A);
    assertThat(nomt("changes", db, 3).lines()).containsExactly("0x" + JAM_B + ",0x,absent");
    nomt("apply", db, trace.resolve("10.json"))
        .failsWith(1, "10.json", "'pre_state'", "the store has");
  }

  @Test
  void bothRootsOfAStepAreChecked() {
    pipe(step(STATE_A.replace("\"0x01\"", "\"0x02\""), STATE_AB), "apply", db, "-")
        .failsWith(1, "'pre_state'");
    assertThat(db).doesNotExist();
    pipe(step(STATE_A, STATE_AB.replace("\"0x\"", "\"0x02\"")), "apply", db, "-")
        .failsWith(1, "'post_state'");
    assertThat(nomt("root", db).lines()).containsExactly("1 " + JAM_ROOT_A);
  }

  @Test
  void aPublishedStepIsApplied() {
    assertThat(nomt("apply", db, publicData("jam/storage-00000050.json")).lines()).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"config": {"chainId": 1}, "nonce": "0x0", "alloc": {}}  | Ethereum
          {"name": "Dev", "id": "dev", "genesis": {"raw": {}}}     | Substrate
          {"app_name": "simd", "genesis_time": "", "app_state": 1} | Cosmos
          """)
  void anotherChainsGenesisIsNamed(String json, String chain) {
    for (String command : List.of("import", "apply")) {
      pipe(json.replace(", ", ",\n  "), command, db, "-").failsWith(2, chain, "CSV");
    }
  }

  @Test
  void aBinaryFileIsNamed() {
    nomt("sql", temp.resolve("tables"), "-c", "CREATE TABLE t (v TEXT)").out();
    for (int seed = 0; seed < 20; seed++) {
      byte[] noise = new byte[500];
      new Random(seed).nextBytes(noise);
      noise[0] = seed % 2 == 0 ? noise[0] : 0;
      for (String command : List.of("import", "apply")) {
        pipe(noise, command, db, "-").failsWith(2, "the file is binary");
      }
      pipe(noise, "load", temp.resolve("tables"), "t", "-").failsWith(2, "the file is binary");
    }
    pipe("SQLite format 3\0\20\0", "sql", db, "-").failsWith(2, ".dump");
    pipe(nomt("export", temp.resolve("tables"), "-").bytes(), "apply", db, "-")
        .failsWith(2, "nomt import");
    pipe(Terminal.block(A, "0x01"), "import", db, "-").failsWith(2, "nomt apply");
  }

  @Test
  void aBlockMaySpanLines() {
    String pretty = "{\r\n  \"changes\": {\r\n    \"%s\": \"0x01\"\r\n  }\r\n}\r\n".formatted(A);
    assertThat(pipe(pretty + Terminal.block(B, "0x"), "apply", db, "-").lines())
        .containsExactly("1 " + ROOT_A, "2 " + ROOT_AB);
    pipe("{\"block\": 1, \"changes\": {}}", "apply", db, "-")
        .failsWith(2, "only 'changes' and 'root'");
    pipe(pretty.replace("0x01", "0xz1"), "apply", db, "-").failsWith(2, "line 3");
    pipe(pretty.strip() + ", \"root\": \"\"}", "apply", db, "-").failsWith(2, "line 5");
    assertThat(nomt("root", db).out()).startsWith("2 ");
  }

  @Test
  void digitsBesideHexKeysAreHexWithAWarning() {
    Terminal.Result result =
        pipe("account,balance\n" + A + ",1000\n" + B + ",20\n", "import", db, "-");
    assertThat(result.err()).containsOnlyOnce("--decimal-values").contains("'1000'", "4096");
    assertThat(nomt("get", db, A).lines()).containsExactly("0x1000");
    assertThat(nomt("put", db, A, "10").err()).contains("makes it 16");
    assertThat(pipe(Terminal.block(A, "10"), "apply", db, "-").err()).contains("makes it 16");
    assertThat(nomt("put", db, A.substring(2), "10").err()).isEmpty();
    nomt("put", db, A, "100").failsWith(2, "--decimal-values");
  }

  @Test
  void decimalValuesHaveTheStatedWidth() {
    pipe(A + ",1000\n" + B + ",0xff\n", "import", db, "-", "--decimal-values", 4).out();
    assertThat(nomt("scan", db).lines()).containsExactly(A + ",0x000003e8", B + ",0xff");
    pipe("{\"changes\": {\"" + A + "\": 65535}}", "apply", db, "-", "--decimal-values", "3le")
        .out();
    assertThat(nomt("get", db, A).lines()).containsExactly("0xffff00");
    nomt("put", db, A, "256", "--decimal-values", 1).failsWith(2, "too large");
    nomt("put", db, A, "1.5", "--decimal-values", 8).failsWith(2, "neither");
    nomt("put", db, A, "1", "--decimal-values", 0).failsWith(2, "1 to 64");
  }

  @Test
  void aFileWithOnlyAHeaderSaysSo() {
    assertThat(pipe("key,value\n", "import", db, "-").err()).contains("a header and no rows");
  }

  @Test
  void aStateFromPostgresqlIsRead() {
    assertThat(pipe("\\\\x" + A.substring(2) + "\t\\\\x01\n", "import", db, "-").lines())
        .containsExactly("1 " + ROOT_A);
  }

  private static String keyval(String key, String value) {
    return "{\"key\": \"0x" + key + "\", \"value\": \"0x" + value + "\"}";
  }

  private static String state(String root, String keyvals) {
    return "{\"state_root\": \"" + root + "\",\n \"keyvals\": [" + keyvals + "]}";
  }

  private static String step(String before, String after) {
    return "{\n\"post_state\": " + after + ",\n\"block\": {},\n\"pre_state\": " + before + "}";
  }
}
