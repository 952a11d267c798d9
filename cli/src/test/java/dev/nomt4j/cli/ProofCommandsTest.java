package dev.nomt4j.cli;

import static dev.nomt4j.cli.Terminal.A;
import static dev.nomt4j.cli.Terminal.B;
import static dev.nomt4j.cli.Terminal.C;
import static dev.nomt4j.cli.Terminal.ROOT_A;
import static dev.nomt4j.cli.Terminal.ROOT_AB;
import static dev.nomt4j.cli.Terminal.nomt;
import static dev.nomt4j.cli.Terminal.pipe;
import static dev.nomt4j.cli.Terminal.twoBlocks;
import static dev.nomt4j.cli.Terminal.withTerminals;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.KeyRange;
import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.cli.input.JsonInput;
import dev.nomt4j.cli.proof.ProofJson;
import dev.nomt4j.trie.Borsh;
import dev.nomt4j.trie.KeyValue;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProofCommandsTest {
  @TempDir Path temp;
  private Path db;

  @BeforeEach
  void create() {
    db = twoBlocks(temp.resolve("db"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"json", "binary"})
  void provesPresenceAndAbsence(String format) {
    byte[] proof = nomt("prove", db, C, B, A, B, "--format", format).bytes();
    assertThat(pipe(proof, "verify", "-", "--root", ROOT_AB).lines())
        .containsExactly(A + ",0x01", B + ",0x", C + ",absent");
    assertThat(pipe(proof, "verify", "-", "--root", ROOT_A).failsWith(1, "root").bytes()).isEmpty();
    pipe(Arrays.copyOf(proof, proof.length - 3), "verify", "-", "--root", ROOT_AB).failsWith(1);

    byte[] past = nomt("prove", db, B, "--at", 1, "--format", format).bytes();
    assertThat(pipe(past, "verify", "-", "--root", ROOT_A).lines()).containsExactly(B + ",absent");
  }

  @Test
  void provesThatAPrefixHasNoOtherKeys() {
    byte[] range = nomt("prove", db, "--prefix", "40").bytes();
    assertThat(pipe(range, "verify", "-", "--root", ROOT_AB, "--prefix", "40").lines())
        .containsExactly(B + ",0x");
    byte[] key = nomt("prove", db, B).bytes();
    pipe(key, "verify", "-", "--root", ROOT_AB, "--prefix", "40").failsWith(1, "does not cover");
  }

  @ParameterizedTest
  @ValueSource(strings = {"blake3", "jam"})
  void jsonCarriesEveryKindOfNode(String scheme) throws IOException {
    Random random = new Random(1);
    int length = scheme.equals("jam") ? 31 : 32;
    try (Nomt store =
        Nomt.inMemory(Options.defaults().scheme(Scheme.valueOf(scheme.toUpperCase(Locale.ROOT))))) {
      for (int round = 0; round < 60; round++) {
        try (Session session = store.beginSession();
            Snapshot view = store.snapshot()) {
          List<byte[]> keys = List.of(sparseKey(random, length), sparseKey(random, length));
          Proof proof =
              view.prove(
                  keys, round % 3 == 0 ? List.of(KeyRange.prefix(new byte[] {1})) : List.of());
          StringBuilder json = new StringBuilder();
          ProofJson.write(proof, json::append);
          assertThat(ProofJson.read(new JsonInput(new StringReader(json.toString()))))
              .isEqualTo(proof);
          session.put(keys.get(0), new byte[random.nextInt(64)]);
          session.commit();
        }
      }
    }
  }

  private static byte[] sparseKey(Random random, int length) {
    byte[] key = new byte[length];
    key[random.nextInt(3) * 15] = (byte) random.nextInt(16);
    return key;
  }

  @Test
  void noEditOfAJsonProofMakesItSayAnythingElse() {
    String proof = nomt("prove", db, A).out();
    Matcher hex = Pattern.compile("0x(\\p{XDigit})").matcher(proof);
    assertThat(hex.results().count()).isGreaterThan(2);
    for (hex.reset(); hex.find(); ) {
      String other = hex.group(1).equals("1") ? "2" : "1";
      String edited = proof.substring(0, hex.start(1)) + other + proof.substring(hex.end(1));
      pipe(edited, "verify", "-", "--root", ROOT_AB).failsWith(1);
    }
    for (String edited :
        List.of(
            proof.replace("\"version\": 1", "\"version\": 2"),
            proof.replace("\"absent\": []", "\"absent\": [\"" + B + "\"]"),
            proof.replace("\"branch\"", "\"branch\", \"value\": \"0x02\""),
            proof.replace("blake3", "sha256"),
            "",
            "hello")) {
      pipe(edited, "verify", "-", "--root", ROOT_AB).failsWith(1);
    }
  }

  @Test
  void borshIsAPathProofForOneKeyAndAMultiproofForSeveral() {
    KeyValue a = new KeyValue(Hex.parse("A", A), new byte[] {1});
    KeyValue c = new KeyValue(Hex.parse("C", C), null);
    Proof path =
        Borsh.fromPathProof(Scheme.BLAKE3, nomt("prove", db, A, "--format", "borsh").bytes(), a);
    Proof multi =
        Borsh.fromMultiProof(
            Scheme.BLAKE3, nomt("prove", db, C, A, "--format", "borsh").bytes(), List.of(a, c));
    assertThat(path.verify(Root.parse(ROOT_AB)).get(a.key())).containsExactly(1);
    assertThat(multi.verify(Root.parse(ROOT_AB)).get(c.key())).isNull();

    Path jam = temp.resolve("jam");
    pipe("{\"changes\":{}}", "apply", jam, "-", "--scheme", "jam").out();
    nomt("prove", jam, A.substring(4), "--format", "borsh").failsWith(2, "jam");
  }

  @Test
  void binaryOutputDoesNotGoToATerminal() {
    withTerminals("1", new byte[0], "prove", db, A, "--format", "binary").failsWith(2, "binary");
    withTerminals("1", new byte[0], "export", db, "-").failsWith(2, "binary");
  }

  @Test
  void anExportKeepsItsHeight() {
    Path file = temp.resolve("state.nomt");
    assertThat(nomt("export", db, file).lines()).containsExactly("2 " + ROOT_AB);
    assertThat(nomt("import", temp.resolve("new"), file, "--root", ROOT_AB).lines())
        .containsExactly("2 " + ROOT_AB);
    assertThat(
            pipe(nomt("export", db, "-", "--at", 1).bytes(), "import", temp.resolve("old"), "-")
                .lines())
        .containsExactly("1 " + ROOT_A);
    nomt("export", db, db.resolve("state.nomt")).failsWith(2, "inside the store");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void anExportToAFullDiskNamesItsFile() {
    nomt("export", db, "/dev/full").failsWith(3, "cannot write /dev/full");
  }

  @Test
  void aBadExportLoadsNothing() {
    byte[] export = nomt("export", db, "-").bytes();
    Path copy = temp.resolve("copy");
    pipe(export, "import", copy, "-", "--root", ROOT_A).failsWith(1, "root mismatch");
    pipe(export, "import", copy, "-", "--scheme", "jam").failsWith(2, "blake3", "jam");
    pipe(Arrays.copyOf(export, export.length - 1), "import", copy, "-").failsWith(1);
    assertThat(copy).doesNotExist();
    pipe(export, "import", db, "-").failsWith(2, "height 0");
  }

  @Test
  void theDemoDrawsTheForkTree() {
    assertThat(nomt("demo").out()).contains("├─ #3", "└─ #3", "dropped");
  }
}
