package dev.nomt4j.cli;

import static dev.nomt4j.cli.Terminal.A;
import static dev.nomt4j.cli.Terminal.B;
import static dev.nomt4j.cli.Terminal.C;
import static dev.nomt4j.cli.Terminal.ROOT_A;
import static dev.nomt4j.cli.Terminal.ROOT_AB;
import static dev.nomt4j.cli.Terminal.block;
import static dev.nomt4j.cli.Terminal.nomt;
import static dev.nomt4j.cli.Terminal.pipe;
import static dev.nomt4j.cli.Terminal.twoBlocks;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.cli.keys.FastPathParser;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeyCommandsTest {
  @TempDir Path db;

  @BeforeEach
  void create() {
    twoBlocks(db);
  }

  @Test
  void getTellsEmptyFromAbsent() {
    assertThat(nomt("get", db, A.substring(2)).out()).isEqualTo("0x01\n");
    assertThat(nomt("get", db, B).out()).isEqualTo("0x\n");
    assertThat(nomt("get", db, C).failsWith(1, "absent").bytes()).isEmpty();
  }

  @Test
  void putAndDeleteAreOneCommitEach() {
    assertThat(nomt("delete", db, B).lines()).containsExactly("3 " + ROOT_A);
    assertThat(nomt("put", db, B, "0x").lines()).containsExactly("4 " + ROOT_AB);
    nomt("put", db, B, "0x1").failsWith(2, "odd number");
    nomt("delete", db, "0x01").failsWith(2, "1 byte", "32");
    assertThat(nomt("root", db).lines()).containsExactly("4 " + ROOT_AB);
  }

  @Test
  void scanPrintsKeysInOrder() {
    assertThat(nomt("scan", db).lines()).containsExactly(A + ",0x01", B + ",0x");
    assertThat(nomt("scan", db, "--prefix", "40").lines()).containsExactly(B + ",0x");
    assertThat(nomt("scan", db, "--limit", 1).lines()).containsExactly(A + ",0x01");
    assertThat(nomt("scan", db, "--limit", 0).lines()).isEmpty();
    nomt("scan", db, "--limit", -1).failsWith(2, "--limit");
    nomt("scan", db, "--prefix", A + "00").failsWith(2, "33 bytes");
  }

  @Test
  void readsAndRollsBackWithinTheWindow() {
    assertThat(nomt("root", db, "--at", 1).lines()).containsExactly("1 " + ROOT_A);
    assertThat(nomt("scan", db, "--at", 1).lines()).containsExactly(A + ",0x01");
    nomt("get", db, B, "--at", 1).failsWith(1, "absent");
    nomt("root", db, "--at", 3).failsWith(2, "window");
    nomt("rollback", db, 3).failsWith(2, "window");
    assertThat(nomt("rollback", db, 1).lines()).containsExactly("1 " + ROOT_A);
    nomt("get", db, B).failsWith(1, "absent");
  }

  @Test
  void diffPrintsBothValuesOfEachKeyThatDiffers(@TempDir Path other) {
    assertThat(nomt("diff", db, twoBlocks(other)).out()).isEmpty();
    nomt("put", other, A, "0x02").out();
    nomt("delete", other, B).out();
    nomt("put", other, C, "0x03").out();

    assertThat(differences("3 keys differ", db, other))
        .containsExactly(A + ",0x01,0x02", B + ",0x,absent", C + ",absent,0x03");
    assertThat(differences("1 key differs", db, db, "--at", 1, "--json"))
        .containsExactly("{\"key\":\"" + B + "\",\"value1\":null,\"value2\":\"0x\"}");
    assertThat(nomt("diff", db, other, "--at", 1, "--other-at", 1).out()).isEmpty();
  }

  @Test
  void diffTellsAnErrorFromADifference(@TempDir Path other) {
    nomt("diff", db, db, "--other-at", 3).failsWith(2, "from height 0 to 2");
    nomt("diff", db, "").failsWith(2, "empty");
    nomt("diff", db, other).failsWith(3, other.toString());
    pipe(block(A, "01"), "apply", other, "-", "--scheme", "sha256").out();
    nomt("diff", db, other).failsWith(2, "blake3", "sha256");
  }

  private static Stream<String> differences(String summary, Object... args) {
    Object[] line = Stream.concat(Stream.of("diff"), Stream.of(args)).toArray();
    return new String(nomt(line).failsWith(1, summary).bytes(), StandardCharsets.UTF_8).lines();
  }

  @Test
  void optionsMayStandAnywhere() {
    assertThat(nomt("root", "--at=1", db).lines()).containsExactly("1 " + ROOT_A);
    assertThat(nomt("get", "--at", 1, db, A).lines()).containsExactly("0x01");
    nomt("get", db, "--at", 1).failsWith(2, "KEY");
    nomt("root", db, A).failsWith(2, "unknown argument");
  }

  @Test
  void plainFormsSkipTheParserAndMeanTheSame() {
    for (String line :
        List.of(
            "root d --at 7",
            "get d k",
            "put d k v",
            "delete d k",
            "scan d",
            "scan --limit 3 d --prefix ab --at 0")) {
      String[] args = line.split(" ");
      Object parsed = Main.parser().parseArgs(args).subcommand().commandSpec().userObject();
      assertThat(FastPathParser.match(args))
          .usingRecursiveComparison()
          .withStrictTypeChecking()
          .isEqualTo(parsed);
    }
    for (String line :
        List.of(
            "get d",
            "put d k v --at 1",
            "scan d --limit x",
            "scan d --limit -1",
            "root d --at",
            "root d --at 1 --at 2",
            "--at 1 root d",
            "get d k --help")) {
      assertThat(FastPathParser.match(line.split(" "))).as(line).isNull();
    }
  }

  @Test
  void theStoreRemembersItsHistory() {
    pipe(block(C, "01"), "apply", db, "-", "--history", 1).out();
    nomt("delete", db, C).out();
    assertThat(nomt("stats", db, "--json").out())
        .startsWith("{\"scheme\":\"blake3\",\"height\":4,\"root\":\"" + ROOT_AB + "\",\"keys\":2,")
        .contains("\"history\":1,\"oldestHeight\":3,");
    assertThat(nomt("stats", db).lines()).contains("oldest height    3");
    nomt("root", db, "--at", 2).failsWith(2, "window");
  }

  @Test
  void aPutThatBreaksSqlTablesSaysSo(@TempDir Path tables) {
    nomt("sql", tables, "-c", "CREATE TABLE t (id INT PRIMARY KEY)").out();
    assertThat(nomt("put", tables, A, "0x01").err()).contains("warning", "catalog is damaged");
    assertThat(nomt("delete", tables, A).err()).isEmpty();
    assertThat(nomt("put", tables, C, "0x01").err()).contains("warning", "other keys");
    assertThat(nomt("put", db, C, "0x01").err()).isEmpty();
  }
}
