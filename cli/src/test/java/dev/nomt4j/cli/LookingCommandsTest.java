package dev.nomt4j.cli;

import static dev.nomt4j.cli.Terminal.A;
import static dev.nomt4j.cli.Terminal.B;
import static dev.nomt4j.cli.Terminal.C;
import static dev.nomt4j.cli.Terminal.ROOT_AB;
import static dev.nomt4j.cli.Terminal.nomt;
import static dev.nomt4j.cli.Terminal.pipe;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.Nomt;
import dev.nomt4j.Session;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Keys as text, ranges, aux, the drawing of a path, and each form of proof. */
class LookingCommandsTest {
  private static final String SHA256_OF_ABC =
      "0xba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

  @TempDir Path temp;
  private Path db;

  @BeforeEach
  void name() {
    db = temp.resolve("db");
  }

  @Test
  void putWithTextIsAFirstCommand() {
    assertThat(nomt("put", db, "alice", "100", "--text").out()).startsWith("1 0x");
    assertThat(nomt("get", db, "alice", "--text").lines()).containsExactly("100");
    assertThat(nomt("get", "--text", db, "alice", "--memory", 8).lines()).containsExactly("100");
    assertThat(nomt("delete", db, "alice", "--text").out()).startsWith("2 0x0000");
    nomt("get", db, "alice", "--text").failsWith(1, "'alice' is absent");
  }

  @Test
  void aPlainPutStillNeedsItsStoreAndAFailedOneLeavesNone() {
    nomt("put", db, A, "0x01").failsWith(3);
    nomt("put", db, "0x01", "0x01", "--scheme", "jam").failsWith(2, "31");
    nomt("put", db, "a\uFFFD", "1", "--text").failsWith(2, "locale");
    assertThat(db).doesNotExist();
  }

  @Test
  void aTextKeyIsTheSchemesHashCutToLength() {
    nomt("put", db, "abc", "é", "--text", "--scheme", "sha256").out();
    assertThat(nomt("scan", db).lines()).containsExactly(SHA256_OF_ABC + ",0xc3a9");
    Path jam = temp.resolve("jam");
    nomt("put", jam, "abc", "", "--text", "--scheme", "jam").out();
    assertThat(nomt("scan", jam).lines())
        .containsExactly("0xbddd813c634239723171ef3fee98579b94964e3bb1cb3e427262c8c068d523,0x");
  }

  @Test
  void textIsExactInAPipeAndHarmlessOnATerminal() {
    nomt("put", db, "abc", "\033[2J", "--text", "--scheme", "sha256").out();
    assertThat(nomt("get", db, "abc", "--text").out()).isEqualTo("\033[2J\n");
    assertThat(Terminal.withTerminals("1", new byte[0], "get", db, "abc", "--text").out())
        .isEqualTo("\\u001b[2J\n");
    nomt("put", db, SHA256_OF_ABC, "0xff").out();
    nomt("get", db, "abc", "--text").failsWith(2, "not UTF-8", SHA256_OF_ABC);
  }

  @ParameterizedTest
  @CsvSource({
    "--from 40, BC",
    "--to 40, A",
    "--reverse, CBA",
    "--from 00 --to ff --reverse, BA",
    "--reverse --limit 1, C",
    "--prefix ff --from 01, C",
    "--prefix 40 --to 41 --from 3f, B",
    "--prefix 40 --from 4001, ''",
    "--prefix 00 --from 40 --reverse, ''",
    "--from 40 --to 40, ''"
  })
  void scanTakesBoundsAndADirection(String options, String keys) {
    nomt("put", Terminal.twoBlocks(db), C, "0x").out();
    Object[] command =
        Stream.concat(Stream.of("scan", db), Stream.of(options.split(" "))).toArray();
    Map<String, String> names = Map.of(A, "A", B, "B", C, "C");
    assertThat(
            nomt(command).lines().stream()
                .map(line -> names.get(line.split(",")[0]))
                .collect(joining()))
        .isEqualTo(keys);
  }

  @Test
  void getAndScanReadAux() {
    try (Nomt store = Nomt.open(db);
        Session session = store.beginSession()) {
      session.aux().put("tip".getBytes(UTF_8), "7".getBytes(UTF_8));
      session.aux().put(new byte[40], new byte[] {1});
      session.commit();
    }
    assertThat(nomt("get", db, "746970", "--aux").lines()).containsExactly("0x37");
    assertThat(nomt("get", db, "tip", "--aux", "--text").lines()).containsExactly("7");
    assertThat(nomt("scan", db, "--aux", "--reverse").lines())
        .hasSize(2)
        .startsWith("0x746970,0x37");
    assertThat(nomt("scan", db, "--aux", "--prefix", "00".repeat(33)).lines()).hasSize(1);
    assertThat(nomt("scan", db).out()).isEmpty();
    nomt("get", db, "00", "--aux").failsWith(1, "absent");
    nomt("scan", db, "--from", "41", "--to", "40").failsWith(2, "lower bound");
  }

  @Test
  void pathDrawsTheWayToALeafAndToWhereOneWouldBe() {
    Terminal.twoBlocks(db);
    assertThat(nomt("path", db, B).lines())
        .containsExactly(
            "key  " + B,
            "root " + ROOT_AB,
            "      0               │ 0, beside an empty half",
            "      1  0xc6e25744… ─┤1",
            "      2               ● the key's leaf: 0x");
    assertThat(nomt("path", db, C).lines())
        .hasSize(4)
        .endsWith("      1               ○ an empty half: the key is absent");
    assertThat(nomt("path", db, "0x" + "00".repeat(32)).out())
        .contains("0├─ 0x", "the leaf of " + A);
    assertThat(nomt("path", db, A, "--at", 0).out()).contains("the empty trie");
  }

  @ParameterizedTest
  @ValueSource(strings = {"blake3", "sha256"})
  void verifyReadsBorshOnceItIsToldWhatToExpect(String scheme) {
    nomt("put", db, "alice", "100", "--text", "--scheme", scheme).out();
    String root = nomt("put", db, "bob", "5", "--text").out().strip().split(" ")[1];
    byte[] path = nomt("prove", db, "alice", "--text", "--format", "borsh").bytes();
    byte[] multi = nomt("prove", db, "alice", "eve", "--text", "--format", "borsh").bytes();
    BiFunction<byte[], String, Terminal.Result> verify =
        (proof, options) ->
            pipe(proof, (Object[]) ("verify - --text --root " + root + options).split(" "));

    verify.apply(path, "").failsWith(2, "Borsh", "--key KEY --value VALUE");
    verify.apply(multi, " --key alice").failsWith(2, "--value");
    assertThat(verify.apply(path, " --key alice --value 100").lines()).containsExactly("alice,100");
    assertThat(verify.apply(multi, " --key alice --value 100 --absent eve").lines())
        .containsExactly("alice,100", "eve,absent");
    verify.apply(path, " --key alice --value 101").failsWith(1);
    verify.apply(path, " --absent alice").failsWith(1, "absent");
  }

  @Test
  void aProofForAContractIsOfOneKeyInSha256() {
    nomt("prove", Terminal.twoBlocks(db), A, "--format", "evm").failsWith(2, "sha256");
    Path sha256 = temp.resolve("sha256");
    nomt("put", sha256, A, "0x01", "--scheme", "sha256").out();
    nomt("prove", sha256, A, B, "--format", "evm").failsWith(2, "one key");
    nomt("prove", sha256, "--prefix", "00", "--format", "evm").failsWith(2, "one key");
    assertThat(nomt("prove", sha256, A, "--format", "evm").lines())
        .containsExactly("0x4e4d5445" + "01" + "00" + "0000" + A.substring(2) + "01");
  }

  @Test
  void dotCommandsWorkInScriptsAndArguments() throws IOException {
    String script =
        "CREATE TABLE t (v TEXT); -- .quit\n.format csv\nINSERT INTO t VALUES ('\n.quit\n');\n.tables\n";
    Path file = Files.writeString(temp.resolve("script.sql"), script);
    assertThat(
            nomt("sql", db, file, "-c", "SELECT 1 AS n; .tables", "-c", ".quit", "-c", "nonsense")
                .lines())
        .containsExactly("t", "n", "1", "t");
    pipe("\n.tabels", "sql", db, "-").failsWith(2, "line 2", ".help");
    pipe("\n/* .quit", "sql", db, "-").failsWith(1, "line 2", "no end");
  }
}
