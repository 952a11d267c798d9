package dev.nomt4j.cli;

import static dev.nomt4j.cli.Terminal.nomt;
import static dev.nomt4j.cli.Terminal.pipe;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.cli.VectorSet.Vector;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Vectors that each break one rule, and those of a known depth, by which gas is measured. */
final class ForgedVectors {
  private static final String ZERO = "00".repeat(32);
  private static final String HASH = "11".repeat(32);
  private static final String HIGH = "ff".repeat(32);

  private final VectorSet vectors;

  ForgedVectors(VectorSet vectors) {
    this.vectors = vectors;
  }

  void addAll(Path temp) {
    addMalformed();
    addMalformedJson(temp.resolve("json"));
    addDeep(temp.resolve("deep"));
  }

  private void addMalformed() {
    String blake3 = "4e4d5450 01 00 00 00";
    String jam = "4e4d5450 01 02 00 00";
    Map<String, String> proofs = new LinkedHashMap<>();
    proofs.put("an empty half", blake3 + "02 00 06" + HIGH + "00");
    proofs.put("a hidden half under tag 2", blake3 + "02 01" + HASH + "06" + HIGH + "00");
    proofs.put("two hidden halves under tag 4", blake3 + "04" + HASH + "01" + HASH);
    proofs.put("a hash of zeros", blake3 + "03" + ZERO + "06" + HIGH + "00");
    proofs.put("a leaf off its path", blake3 + "03" + HASH + "06" + ZERO + "00");
    proofs.put("a leaf after a chain", blake3 + "05 01 00 06" + ZERO + "00");
    proofs.put("a chain after a chain", blake3 + "05 01 00 05 01 00 01" + HASH);
    proofs.put("a chain of no bits", blake3 + "05 00 01" + HASH);
    proofs.put("a chain with stray bits", blake3 + "05 01 40 01" + HASH);
    proofs.put("a trie too deep", blake3 + "04" + HASH + "05 ff" + ZERO + "01" + HASH);
    proofs.put("a JAM trie too deep", jam + "05 f8" + "00".repeat(31) + "01" + HASH);
    proofs.put("a short leaf outside JAM", blake3 + "08" + ZERO + "00");
    proofs.put("a long short leaf", jam + "08" + "00".repeat(31) + "21" + HASH + "00");
    proofs.put("a JAM left hash with its top bit", jam + "03 80" + "00".repeat(31) + "01" + HASH);
    proofs.put("a padded number", blake3 + "06" + ZERO + "80 00");
    proofs.put("a number too large", blake3 + "06" + ZERO + "ff ff ff ff 01");
    proofs.put("more absent keys than bytes", "4e4d5450 01 00 ff ff ff 7f");
    proofs.put("a repeated absent key", "4e4d5450 01 00 02" + HASH + HASH + "00 00");
    proofs.put("a range that ends first", "4e4d5450 01 00 00 01" + HIGH + HASH + "00");
    proofs.put(
        "ranges that touch",
        "4e4d5450 01 00 00 02" + ZERO + HASH + "11".repeat(31) + "12" + HIGH + "00");
    proofs.put("a fourth scheme", "4e4d5450 01 03 00 00 00");
    proofs.forEach(
        (name, hex) ->
            assertThat(vectors.add(name, "binary", bytes(hex), "0x" + ZERO).reason())
                .as(name)
                .isEqualTo("MALFORMED"));
  }

  private void addMalformedJson(Path db) {
    Terminal.twoBlocks(db);
    String json = nomt("prove", db, Terminal.B).out();
    Map<String, String> edits =
        Map.of(
            "\"version\": 1", "\"version\": 2",
            "\"absent\": [],", "",
            "\"ranges\": [],", "\"ranges\": [], \"ranges\": [],",
            "blake3", "blake2",
            "\"value\": \"0x\"", "\"value\": \"0x\", \"note\": \"0x\"",
            "\"type\": \"entry\"", "\"value\": \"0x01\", \"type\": \"entry\"",
            "\"key\": \"0x40", "\"key\": \"0x",
            "\"bits\": \"0\"", "\"bits\": \"2\"",
            "\n}", "\n}{}");
    new TreeMap<>(edits)
        .forEach(
            (from, to) ->
                vectors.refuse(
                    "JSON without " + from,
                    "json",
                    json.replace(from, to).getBytes(UTF_8),
                    Terminal.ROOT_AB));
  }

  /** The key of zeros has a sibling at each of 24 levels, and so has the way to ff ff fe. */
  private void addDeep(Path db) {
    StringBuilder state = new StringBuilder(ZERO + ",0x" + HASH + "\n");
    for (int bit = 0; bit < 24; bit++) {
      state.append("%06x%s,01\n".formatted(0x800000 >> bit, "00".repeat(29)));
      if (bit > 0 && bit < 23) {
        state.append("%06x%s,01\n".formatted(0xffffff ^ 0x800000 >> bit, "11".repeat(29)));
      }
    }
    state.append(HIGH + ",01\n" + "ffffff" + "00".repeat(29) + ",01\n");
    pipe(state.toString(), "import", db, "-", "--scheme", "sha256").out();
    Vector present = vectors.prove("depth 24 present", db, "evm", List.of(ZERO));
    vectors.prove("depth 24 neighbour", db, "evm", List.of(Terminal.A));
    vectors.prove("depth 24 empty", db, "evm", List.of("fffffe" + "00".repeat(29)));

    String path = new String(present.proof(), UTF_8).substring(82, 82 + 24 * 64);
    String root = present.root();
    refuseEvm(
        "a present key as its own neighbour", "02 0018" + ZERO + path + ZERO + sha256(HASH), root);
    refuseEvm("a present key in an empty half", "01 0018" + ZERO + path, root);
    String leaf = tagged(sha256(ZERO + sha256(HASH)), true);
    String left = climb(leaf, path.substring(64));
    refuseEvm("a branch as a leaf", "02 0000" + HIGH + left + path.substring(0, 64), root);

    // No store has these roots, and only the rule itself refuses the proofs.
    refuseEvm("an empty last sibling", "00 0001" + ZERO + ZERO + HASH, climb(leaf, ZERO));
    String stranger = tagged(sha256(HIGH + HASH), true);
    refuseEvm(
        "a neighbour off the path", "02 0001" + ZERO + HASH + HIGH + HASH, climb(stranger, HASH));
    refuseEvm(
        "a path too long",
        "00 0101" + ZERO + HASH.repeat(257) + HASH,
        climb(leaf, HASH.repeat(257)));
    refuseEvm("a fourth kind", "03 0000" + ZERO + HIGH + HASH, stranger);
    String honest = "4e4d5445 01 00 0001" + ZERO + HASH + HASH;
    assertThat(
            vectors.add("hashed by the test", "evm", bytes(honest), climb(leaf, HASH)).exitCode())
        .isZero();
  }

  private void refuseEvm(String name, String afterVersion, String root) {
    vectors.refuse(name, "evm", bytes("4e4d5445 01" + afterVersion), root);
  }

  /** Hashes up the path of the key of zeros. */
  private static String climb(String end, String siblings) {
    String node = end;
    for (int at = siblings.length(); at > 0; at -= 64) {
      node = tagged(sha256(node + siblings.substring(at - 64, at)), false);
    }
    return node;
  }

  private static String tagged(String hash, boolean isLeaf) {
    int first = Character.digit(hash.charAt(0), 16);
    return Integer.toHexString(isLeaf ? first | 8 : first & 7) + hash.substring(1);
  }

  private static String sha256(String hex) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes(hex)));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }

  private static byte[] bytes(String hex) {
    return HexFormat.of().parseHex(hex.replace(" ", ""));
  }
}
