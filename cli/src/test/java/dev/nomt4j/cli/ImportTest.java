package dev.nomt4j.cli;

import static dev.nomt4j.cli.Terminal.A;
import static dev.nomt4j.cli.Terminal.B;
import static dev.nomt4j.cli.Terminal.C;
import static dev.nomt4j.cli.Terminal.ROOT_AB;
import static dev.nomt4j.cli.Terminal.nomt;
import static dev.nomt4j.cli.Terminal.pipe;
import static dev.nomt4j.cli.Terminal.publicData;
import static dev.nomt4j.cli.Terminal.twoBlocks;
import static dev.nomt4j.cli.Terminal.withTerminals;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.trie.Root;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportTest {
  private static final String STATE = B + ",0x\n" + A + ",0x01\n";

  @TempDir Path db;

  @Test
  void scansOutputIsAStateFile() {
    String scan = nomt("scan", twoBlocks(db.resolve("from"))).out();
    assertThat(pipe(scan, "import", db.resolve("to"), "-").lines()).containsExactly("1 " + ROOT_AB);
    assertThat(nomt("scan", db.resolve("to")).out()).isEqualTo(scan);
  }

  @Test
  void aJamTraceStepImportsToItsPublishedRoot() {
    Path step = publicData("jam/storage-00000050.json");
    nomt("import", db, step, "--scheme", "blake3").failsWith(2, "jam");
    nomt("import", db, step, "--root", C).failsWith(1, "root mismatch");
    assertThat(nomt("import", db, step).lines())
        .containsExactly("1 0xa9da745b47f342f7c6120d170b06751f59697c0359769531304c4879fec89096");
  }

  @Test
  void aStateRootImpliesJamAndIsChecked() {
    String state =
        "{\"keyvals\": [{\"key\": \"%s01\", \"value\": \"01\"}], \"state_root\": \"%s\"}";
    String root = "0xd3c269a99d5035bb6a93f023923b406d88858e2d52c24be252ba4fee2a3d95ec";
    pipe(state.formatted("00".repeat(30), C), "import", db, "-").failsWith(1, root, C);
    assertThat(pipe(state.formatted("00".repeat(30), root), "import", db, "-").lines())
        .containsExactly("1 " + root);
  }

  @Test
  void isAllOrNothing() {
    pipe(STATE + C + ",zz", "import", db, "-").failsWith(2, "line 3");

    pipe(STATE + B + ",02", "import", db, "-").failsWith(2, "line 3", "line 1", "--duplicates");
    pipe(STATE, "import", db, "-", "--root", C).failsWith(1, ROOT_AB);
    assertThat(db).isEmptyDirectory();
    assertThat(
            pipe(STATE + B + ",02", "import", db, "-", "--duplicates", "first", "--root", ROOT_AB)
                .lines())
        .containsExactly("1 " + ROOT_AB);
    pipe(STATE, "import", db, "-").failsWith(2, "height 0");
  }

  @Test
  void anEmptyFileIsTakenOnlyWithItsRoot() {
    nomt("import", db, "-").failsWith(2, "empty");
    assertThat(nomt("import", db, "-", "--root", Root.EMPTY).lines())
        .containsExactly("1 " + Root.EMPTY);
  }

  @Test
  void showsProgressOnATerminalAlone() {
    byte[] state = STATE.getBytes(UTF_8);
    assertThat(withTerminals("2", state, "import", db.resolve("a"), "-").err())
        .contains("Building");
    assertThat(withTerminals("01", state, "import", db.resolve("b"), "-").err()).isEmpty();
  }
}
