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
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApplyTest {
  private static final Pattern ROOT = Pattern.compile("\"root\": ?\"(0x\\p{XDigit}{64})\"");

  @TempDir Path db;

  @ParameterizedTest
  @CsvSource({
    "jam/storage.jsonl, jam",
    "jam/preimages.jsonl, jam",
    "nomt/add-remove.blake3.jsonl, blake3",
    "edge/blake3.jsonl, blake3",
    "edge/sha256.jsonl, sha256",
    "edge/jam.jsonl, jam"
  })
  void reproducesThePublishedRootsAlsoWithAReopenBetweenBlocks(String name, String scheme)
      throws IOException {
    Path file = publicData(name);
    List<String> heads = heads(file);
    assertThat(nomt("apply", db.resolve("once"), file, "--scheme", scheme).lines())
        .isEqualTo(heads);

    List<String> reopened = new ArrayList<>();
    for (String block : Files.readAllLines(file)) {
      reopened.addAll(pipe(block, "apply", db.resolve("each"), "-", "--scheme", scheme).lines());
    }
    assertThat(reopened).isEqualTo(heads);
    assertThat(nomt("check", db.resolve("each")).lines()).endsWith("ok");
  }

  @Test
  void appliesTheExampleOfTheReadme() throws IOException {
    Path file = Path.of("../examples/blocks.jsonl");
    assertThat(nomt("apply", db, file).lines()).isEqualTo(heads(file));
  }

  @Test
  void aBlockWithAnotherRootIsNotCommitted() {
    String wrong = "{\"changes\": {\"" + B + "\": \"0x\"}, \"root\": \"" + C + "\"}\n";
    Terminal.Result result = pipe(block(A, "01") + wrong + block(C, "01"), "apply", db, "-");
    result.failsWith(1, "line 2", C, ROOT_AB);
    assertThat(result.bytes()).asString(UTF_8).isEqualTo("1 " + ROOT_A + "\n");
    assertThat(nomt("root", db).lines()).containsExactly("1 " + ROOT_A);
  }

  @Test
  void badInputLeavesTheLastGoodBlock() {
    pipe(block(A, "01") + block(B, "01").strip() + "x", "apply", db, "-").failsWith(2, "line 2");
    pipe(block(B.substring(0, 64), "01"), "apply", db, "-").failsWith(2, "31 bytes", "32");
    pipe(block(B, "01"), "apply", db, "-", "--scheme", "sha256").failsWith(2, "blake3", "sha256");
    assertThat(nomt("root", db).lines()).containsExactly("1 " + ROOT_A);
  }

  @Test
  void aMissingFileCreatesNoStore() {
    nomt("apply", db, db.resolve("none.jsonl")).failsWith(2, "none.jsonl: no such file");
    assertThat(db).isEmptyDirectory();
  }

  @Test
  void aFailureBeforeTheFirstCommitLeavesNoStore() {
    String jam = block(A.substring(0, 64), "01");
    pipe(jam, "apply", db.resolve("a/b"), "-").failsWith(2, "--scheme jam");
    pipe(jam, "apply", db, "-").failsWith(2, "--scheme jam");

    assertThat(db).isEmptyDirectory();
    assertThat(pipe(jam, "apply", db, "-", "--scheme", "jam").out()).startsWith("1 ");
  }

  @Test
  void aFailureKeepsAnEmptyStoreThatWasThereBefore() {
    pipe("", "apply", db, "-", "--scheme", "sha256").out();
    pipe("x", "apply", db, "-").failsWith(2, "line 1");

    assertThat(nomt("stats", db).lines()).contains("scheme           sha256");
  }

  private static List<String> heads(Path file) throws IOException {
    List<String> heads = new ArrayList<>();
    ROOT.matcher(Files.readString(file))
        .results()
        .forEach(root -> heads.add((heads.size() + 1) + " " + root.group(1)));
    assertThat(heads).hasSameSizeAs(Files.readAllLines(file));
    return heads;
  }
}
