package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.Snapshot;
import dev.nomt4j.fixture.FixtureFolder;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * SQL of each format version: {@code build.sql} and the roots that it gave, the database that it
 * left, proofs of that database's rows, and what {@code resume.sql} then did on it.
 */
@ParameterizedClass
@MethodSource("versionsAndSchemes")
class SqlFixtureTest {
  private static final int HISTORY = 8;
  private static final UnaryOperator<String> REVERSED =
      text -> new StringBuilder(text).reverse().toString();

  private final FixtureFolder folder;
  private final Scheme scheme;
  private final byte[] keyPrefix;

  @TempDir Path temp;

  SqlFixtureTest(FixtureFolder folder, Scheme scheme) {
    this.folder = folder;
    this.scheme = scheme;
    this.keyPrefix = scheme == Scheme.SHA256 ? new byte[] {0x51, 0x4c} : new byte[0];
  }

  static Stream<Arguments> versionsAndSchemes() {
    return FixtureFolder.all().stream()
        .flatMap(folder -> Stream.of(Scheme.values()).map(scheme -> Arguments.of(folder, scheme)));
  }

  @Test
  void theSameScriptsGiveTheSameRoots() throws Exception {
    try (Nomt store = Nomt.inMemory(options())) {
      SqlDatabase database = tables(store);
      assertThat(run("build.sql", store, database)).isEqualTo(buildTranscript());
      assertThat(run("resume.sql", store, database)).isEqualTo(resumeTranscript());
    }
  }

  @Test
  void aDatabaseOpensAndGoesOn() throws Exception {
    Path directory = storedDatabase();
    // Read-only first, since a writer would rebuild indexes that it could not use.
    try (Nomt store = Nomt.open(directory, Options.defaults().readOnly(true))) {
      assertThat(store.head().root()).isEqualTo(builtRoot());
      assertThat(store.check().problems()).isEmpty();
      assertThat(tables(store).checkIndexes()).isEmpty();
    }
    try (Nomt store = Nomt.open(directory)) {
      SqlDatabase database = tables(store);
      assertThat(run("resume.sql", store, database)).isEqualTo(resumeTranscript());
      assertThat(database.checkIndexes()).isEmpty();
    }
  }

  @Test
  void aDatabaseKeepsItsHistory() throws Exception {
    try (Nomt store = Nomt.open(storedDatabase())) {
      SqlDatabase database = tables(store);
      try (Snapshot past = store.snapshotAt(store.head().height() - 2);
          Connection connection = database.connect(past);
          Statement statement = connection.createStatement();
          ResultSet note = statement.executeQuery("SELECT note FROM noted WHERE name = 'carol'")) {
        assertThat(note.next()).isTrue();
        assertThat(note.getString(1)).isEqualTo("new");
      }
      Root oldest = store.rollback(HISTORY).root();
      assertThat(oldest).isNotEqualTo(builtRoot());
      assertThat(buildTranscript()).contains(oldest.toString());
      assertThat(database.checkIndexes()).isEmpty();
    }
  }

  @Test
  void aRowIsProved() throws Exception {
    assertThat(verified("row", "accounts", "alice"))
        .allSatisfy(
            proven -> {
              assertThat(proven.table().name()).isEqualTo("accounts");
              assertThat(proven.key()).containsExactly("alice");
              assertThat(proven.rows().stream().map(row -> row.get("balance")))
                  .containsExactly(new BigDecimal("90.25"));
            });
  }

  @Test
  void anAbsentRowIsProved() throws Exception {
    assertThat(verified("absence", "accounts", "dave"))
        .allSatisfy(
            proven -> {
              assertThat(proven.key()).containsExactly("dave");
              assertThat(proven.rows()).isEmpty();
            });
  }

  @Test
  void aTableIsProved() throws Exception {
    assertThat(verified("table", "words"))
        .allSatisfy(
            proven ->
                assertThat(proven.rows().stream().map(row -> row.get("name")))
                    .containsExactly("Apple", "banana", "Éclair"));
  }

  /** Verifies the binary and the JSON form of a stored proof. */
  private List<ProvenRows> verified(String name, String table, Object... key) throws Exception {
    Callable<RowProof> prover =
        () -> {
          try (Nomt store = Nomt.open(storedDatabase());
              Snapshot head = store.snapshot()) {
            return key.length == 0
                ? tables(store).proveTable(head, table)
                : tables(store).proveRow(head, table, key);
          }
        };
    byte[] binary = folder.bytes(file(name + ".proof"), () -> prover.call().toBytes());
    String json = folder.text(file(name + ".json"), () -> prover.call().toJson());
    Root root = builtRoot();
    return Stream.of(RowProof.fromBytes(binary), RowProof.fromJson(json))
        .map(proof -> proof.verify(root, keyPrefix, Map.of("REVERSED", REVERSED)))
        .toList();
  }

  private Root builtRoot() throws Exception {
    String transcript = buildTranscript();
    return Root.parse(transcript.substring(transcript.lastIndexOf(' ')).strip());
  }

  private String buildTranscript() throws Exception {
    return folder.text(file("build.txt"), () -> build(Files.createTempDirectory(temp, "built")));
  }

  private String resumeTranscript() throws Exception {
    return folder.text(
        file("resume.txt"),
        () -> {
          try (Nomt store = Nomt.open(storedDatabase())) {
            return run("resume.sql", store, tables(store));
          }
        });
  }

  private Path storedDatabase() throws Exception {
    Path directory = Files.createTempDirectory(temp, "stored");
    folder.unpack(file("database.zip"), this::builtFiles, directory);
    return directory;
  }

  private Map<String, byte[]> builtFiles() throws Exception {
    Path directory = Files.createTempDirectory(temp, "built");
    build(directory);
    Map<String, byte[]> files = new TreeMap<>();
    try (Stream<Path> listing = Files.list(directory)) {
      for (Path file : listing.toList()) {
        files.put(file.getFileName().toString(), Files.readAllBytes(file));
      }
    }
    return files;
  }

  private String build(Path directory) throws Exception {
    try (Nomt store = Nomt.open(directory, options().syncCommits(false))) {
      return run("build.sql", store, tables(store));
    }
  }

  private String run(String script, Nomt store, SqlDatabase database) throws Exception {
    return ScriptTranscript.of(folder.path(script), store, database);
  }

  private Options options() {
    return Options.defaults().scheme(scheme).history(HISTORY);
  }

  private SqlDatabase tables(Nomt store) {
    SqlDatabase database = SqlDatabase.on(store, keyPrefix);
    database.registerCollation("REVERSED", REVERSED);
    return database;
  }

  private String file(String name) {
    return FixtureFolder.nameOf(scheme) + "/" + name;
  }
}
