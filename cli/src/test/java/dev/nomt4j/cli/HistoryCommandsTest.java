package dev.nomt4j.cli;

import static dev.nomt4j.cli.Terminal.A;
import static dev.nomt4j.cli.Terminal.B;
import static dev.nomt4j.cli.Terminal.C;
import static dev.nomt4j.cli.Terminal.ROOT_A;
import static dev.nomt4j.cli.Terminal.ROOT_AB;
import static dev.nomt4j.cli.Terminal.block;
import static dev.nomt4j.cli.Terminal.nomt;
import static dev.nomt4j.cli.Terminal.pipe;
import static dev.nomt4j.cli.Terminal.publicData;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.nomt4j.KeyRange;
import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.VerifiedProof;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HistoryCommandsTest {
  private static final Pattern CHANGE = Pattern.compile("\"0x(\\w+)\":(?:null|\"0x(\\w*)\")");
  private static final Pattern ROOT = Pattern.compile("\"root\":\"(\\w+)\"");

  @TempDir Path db;

  @ParameterizedTest
  @ValueSource(strings = {"all", "128"})
  void logAndChangesListCommits(String history) {
    threeBlocks(history);

    assertThat(nomt("log", db).lines())
        .containsExactly("3 " + ROOT_A + " 1", "2 " + ROOT_AB + " 1", "1 " + ROOT_A + " 1");
    assertThat(nomt("log", db, "--limit", 1, "--json").lines())
        .containsExactly("{\"height\":3,\"root\":\"" + ROOT_A + "\",\"changes\":1}");
    assertThat(nomt("changes", db, 2).lines()).containsExactly(B + ",absent,0x");
    assertThat(nomt("changes", db, 3, "--json").lines())
        .containsExactly("{\"key\":\"" + B + "\",\"before\":\"0x\",\"after\":null}");
    nomt("changes", db, 4).failsWith(2, "from height 0 to 3");
    nomt("changes", db, 0).failsWith(2, "from height 0 to 3");
    nomt("log", db, "--limit", -1).failsWith(2, "--limit");
  }

  @ParameterizedTest
  @ValueSource(strings = {"all", "128"})
  void historyListsTheHeightsAtWhichAValueChanged(String history) {
    threeBlocks(history);
    String blocks =
        Stream.of("01", "02", "02", "03", "04", "05", "06")
            .map(value -> block(B, value))
            .collect(Collectors.joining());
    pipe(blocks, "apply", db, "-").out();

    assertThat(nomt("history", db, B).lines())
        .containsExactly(
            "10,0x06", "9,0x05", "8,0x04", "7,0x03", "5,0x02", "4,0x01", "3,absent", "2,0x");
    assertThat(nomt("history", db, B, "--limit", 5).lines()).hasSize(5).endsWith("5,0x02");
    assertThat(nomt("history", db, A, "--json").lines())
        .containsExactly("{\"height\":1,\"value\":\"0x01\"}");
    assertThat(nomt("history", db, C).lines()).isEmpty();
    nomt("history", db, "0x01").failsWith(2, "1 byte", "32");
  }

  @Test
  void historyListsValuesThatDoNotFitTheHeapTogether() throws IOException, InterruptedException {
    try (Nomt store = Nomt.open(db)) {
      for (int height = 1; height <= 4; height++) {
        try (Session session = store.beginSession()) {
          session.aux().put(new byte[] {7}, new byte[(4 << 20) + height]);
          session.commit();
        }
      }
    }

    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx48m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "history",
                db.toString(),
                "07",
                "--aux")
            .redirectErrorStream(true)
            .start();
    assertThat(process.inputReader().lines().map(line -> line.substring(0, 8)))
        .containsExactly("4,0x0000", "3,0x0000", "2,0x0000", "1,0x0000");
    assertThat(process.waitFor()).isZero();
  }

  @Test
  void auxIsListedApart() {
    try (Nomt store = Nomt.open(db, Options.defaults().archive());
        Session session = store.beginSession()) {
      session.aux().put(new byte[] {7}, new byte[] {8});
      session.commit();
    }

    assertThat(nomt("log", db).lines()).containsExactly("1 " + Root.EMPTY + " 0");
    assertThat(nomt("changes", db, 1).lines()).isEmpty();
    assertThat(nomt("changes", db, 1, "--aux").lines()).containsExactly("0x07,absent,0x08");
    assertThat(nomt("history", db, "07", "--aux").lines()).containsExactly("1,0x08");
  }

  @ParameterizedTest
  @ValueSource(strings = {"all", "128"})
  void aPrunedHeightIsAnErrorThatNamesTheRange(String history) {
    threeBlocks(history);

    assertThat(nomt("prune", db, 2).lines()).containsExactly("2");
    assertThat(nomt("prune", db, 1, "--json").lines()).containsExactly("{\"oldestHeight\":2}");
    nomt("prune", db, 4).failsWith(2, "height 4", "from height 2 to 3");
    nomt("root", db, "--at", 1).failsWith(2, "height 1", "from height 2 to 3");
    nomt("changes", db, 2).failsWith(2, "start from a state that is outside", "from height 2 to 3");
    nomt("diff", db, db, "--other-at", 1)
        .failsWith(2, "--other-at: height 1", "from height 2 to 3");
    nomt("diff", db, db, "--at", 4).failsWith(2, "--at: height 4", "from height 2 to 3");
    nomt("rollback", db, 2).failsWith(2, "from height 2 to 3");
    assertThat(nomt("history", db, B).lines()).containsExactly("3,absent");
    assertThat(nomt("log", db).lines()).containsExactly("3 " + ROOT_A + " 1");
    assertThat(nomt("root", db, "--at", 2).lines()).containsExactly("2 " + ROOT_AB);
  }

  @Test
  void anExistingStoreBecomesAnArchiveAndAWindowAgain() {
    threeBlocks("2");

    pipe("", "apply", db, "-", "--history=all").out();
    pipe(block(C, "01").repeat(3), "apply", db, "-").out();
    assertThat(nomt("stats", db, "--json").out())
        .contains("\"history\":\"all\",\"oldestHeight\":1,");
    assertThat(nomt("root", db, "--at", 2).lines()).containsExactly("2 " + ROOT_AB);

    pipe("", "apply", db, "-", "--history", "every").failsWith(2, "--history", "every");
    pipe("", "apply", db, "-", "--history", "all", "--history", 1).failsWith(2, "twice");
    pipe("", "apply", db, "-", "--history", "all", "--drop-archive").failsWith(2, "exclude");
    pipe("", "apply", db, "-", "--history", 1).failsWith(2, "is an archive", "--drop-archive");
    assertThat(nomt("root", db, "--at", 2).lines()).containsExactly("2 " + ROOT_AB);
    pipe("", "apply", db, "-", "--history", 1, "--drop-archive").out();
    assertThat(nomt("stats", db, "--json").out()).contains("\"history\":1,\"oldestHeight\":5,");
  }

  @Test
  void aRefusedImportLeavesTheHistoryAlone(@TempDir Path files) {
    threeBlocks("128");
    Path export = files.resolve("export");
    nomt("export", db, export).out();

    nomt("import", db, export, "--history", 0).failsWith(2, "needs a store of height 0");
    assertThat(nomt("stats", db, "--json").out()).contains("\"history\":128,\"oldestHeight\":0,");
  }

  @Test
  void aJdbcUrlMakesAnArchiveToo() throws SQLException {
    DriverManager.getConnection("jdbc:nomt:" + db + "?history=all").close();

    assertThatThrownBy(() -> DriverManager.getConnection("jdbc:nomt:" + db + "?history=5"))
        .isInstanceOf(SQLException.class)
        .hasMessageContaining("is an archive");
    assertThat(nomt("stats", db, "--json").out()).contains("\"history\":\"all\"");
  }

  @Test
  void sqlReadsAnyHeightOfAnArchive() {
    nomt(
            "sql",
            db,
            "--history",
            "all",
            "-c",
            "CREATE TABLE t (k INT PRIMARY KEY, v INT); CREATE INDEX i ON t (v); INSERT INTO t VALUES (1, 10), (2, 20); UPDATE t SET v = 30 - v; DROP TABLE t")
        .out();

    assertThat(
            nomt("sql", db, "--at", 3, "--format", "csv", "-c", "SELECT k FROM t WHERE v = 10")
                .lines())
        .endsWith("1");
    assertThat(
            nomt("sql", db, "--at", 4, "--format", "csv", "-c", "SELECT k FROM t WHERE v = 10")
                .lines())
        .endsWith("2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"jam/storage.jsonl", "jam/preimages.jsonl"})
  void everyHeightOfAnArchiveHasItsPublishedRootAndProvesItsState(String name) throws IOException {
    Path file = publicData(name);
    nomt("apply", db, file, "--scheme", "jam", "--history", "all").out();

    Map<String, byte[]> state = new TreeMap<>();
    long height = 0;
    try (Nomt store = Nomt.open(db, Options.defaults().readOnly(true))) {
      for (String block : Files.readAllLines(file)) {
        for (Matcher change = CHANGE.matcher(block); change.find(); ) {
          String value = change.group(2);
          state.put(change.group(1), value == null ? null : HexFormat.of().parseHex(value));
        }
        Root published =
            Root.parse(ROOT.matcher(block).results().findFirst().orElseThrow().group(1));
        try (Snapshot past = store.snapshotAt(++height)) {
          assertThat(past.root()).isEqualTo(published);
          assertProves(past, published, state);
        }
      }
    }
    assertThat(height).isEqualTo(101);
    assertThat(nomt("check", db).lines()).endsWith("ok");
  }

  /** Proves the whole state, and by itself every eighth key, other ones at each height. */
  private static void assertProves(Snapshot past, Root root, Map<String, byte[]> state) {
    VerifiedProof whole = past.prove(KeyRange.all()).verify(root);
    long turn = past.height();
    for (Map.Entry<String, byte[]> entry : state.entrySet()) {
      byte[] key = HexFormat.of().parseHex(entry.getKey());
      assertArrayEquals(entry.getValue(), past.get(key));
      assertArrayEquals(entry.getValue(), whole.get(key));
      if (turn++ % 8 == 0) {
        assertArrayEquals(entry.getValue(), past.prove(key).verify(root).get(key));
      }
    }
  }

  private void threeBlocks(String history) {
    pipe(block(A, "0x01") + block(B, "0x"), "apply", db, "-", "--history", history).out();
    nomt("delete", db, B).out();
  }
}
