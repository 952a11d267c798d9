package dev.nomt4j.cli;

import static dev.nomt4j.cli.Terminal.nomt;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.cli.VectorSet.Vector;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.verify.ProofParts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;

/** The vectors of keys and ranges in one scheme. All that is accepted is compared with a map. */
final class KeyVectors {
  private final VectorSet vectors;
  private final Scheme scheme;
  private final Path db;
  private final Random random = new Random(1);
  private final NavigableMap<String, String> state = new TreeMap<>();

  KeyVectors(VectorSet vectors, Scheme scheme, Path db) {
    this.vectors = vectors;
    this.scheme = scheme;
    this.db = db;
  }

  void addAll() {
    nomt("apply", db, "-", "--scheme", scheme).out();
    inEachForm("empty store", key("", ""));
    put(key("40", ""), "0x");
    inEachForm("only key", key("40", ""));
    inEachForm("beside the only key", key("c0", ""));
    fill();

    for (String key :
        state.keySet().stream().filter(key -> key.matches("0x(00|40|ff).*")).toList()) {
      inEachForm(key, key);
    }
    List<Vector> small = new ArrayList<>();
    small.add(inEachForm("alice", "alice", "--text"));
    small.add(inEachForm("nobody", "nobody", "--text"));
    small.add(inEachForm("in a chain", key("4000000001", "")));
    small.add(inEachForm("prefix 40", "--prefix", "40"));
    inEachForm("at the last bit", key("", "03"));
    inEachForm("everything", "--prefix", "");
    inEachForm("mixed", "--prefix", "00", "--prefix", "8000", key("ff", ""), state.lastKey());
    small.forEach(whole -> vectors.damage(whole).forEach(this::requireTruth));
    small.forEach(this::claimMore);
    addQuestions(small.get(0), small.get(3));
  }

  private void fill() {
    for (int length : new int[] {0, 1, 31, 32, 33, 64, 65, 1025}) {
      put(key("40", "%02x".formatted(length % 200 + 1)), "0x" + "ab".repeat(length));
    }
    put(key("", ""), "0x00");
    put(key("", "01"), "0x01");
    put("0x" + "ff".repeat(scheme.keyLength()), "0xff");
    for (int i = 0; i < 12; i++) {
      put(Hex.format(randomKey()), "0x%02x".formatted(i));
    }
    for (String text : List.of("alice=100", "bob=absent", "eve=a,\"b\"\n\u202e", "zoë=")) {
      nomt("put", db, text.split("=")[0], text.split("=", -1)[1], "--text").out();
    }
    nomt("scan", db).lines().forEach(line -> state.put(line.split(",")[0], line.split(",")[1]));
  }

  private void put(String key, String value) {
    nomt("put", db, key, value).out();
    state.put(key, value);
  }

  private String key(String start, String end) {
    return "0x" + start + "0".repeat(2 * scheme.keyLength() - start.length() - end.length()) + end;
  }

  private byte[] randomKey() {
    byte[] key = new byte[scheme.keyLength()];
    random.nextBytes(key);
    return key;
  }

  /** Returns the binary one. */
  private Vector inEachForm(String name, String... subject) {
    List<String> forms = new ArrayList<>(List.of("json", "binary"));
    if (scheme == Scheme.SHA256 && !subject[0].equals("--prefix")) {
      forms.add(0, "evm");
    }
    Vector last = null;
    for (String form : forms) {
      last = vectors.prove(scheme + " " + name + " " + form, db, form, List.of(subject));
      assertThat(last.output()).isNotEmpty();
      requireTruth(last);
      if (form.equals("evm") && name.matches("alice|nobody|in a chain|empty store|only key")) {
        byte[] raw = Hex.parse("the proof", new String(last.proof(), UTF_8));
        Vector whole = vectors.add(last.name() + " as bytes", form, raw, last.root());
        assertThat(whole.output()).isEqualTo(last.output());
        vectors.damage(whole).forEach(this::requireTruth);
      }
    }
    return last;
  }

  private void requireTruth(Vector valid) {
    for (String line : valid.output().lines().toList()) {
      String key = line.split(",")[0];
      assertThat(line).as(valid.name()).isEqualTo(key + "," + state.getOrDefault(key, "absent"));
    }
  }

  /** Keeps a proof's true nodes, and claims other absent keys and ranges of them. */
  private void claimMore(Vector whole) {
    List<ProofParts.Part> nodes = ProofParts.of(Proof.fromBytes(whole.proof())).nodes();
    List<String> keys = new ArrayList<>(state.keySet());
    keys.removeIf(key -> random.nextInt(3) > 0 && !whole.output().contains(key));
    keys.addAll(List.of(key("4000000002", ""), key("40", "ee"), key("41", "")));
    for (String key : keys) {
      byte[] absent = Hex.key(key, scheme);
      Proof lie = new ProofParts(scheme, List.of(absent), List.of(), nodes).toProof();
      requireTruth(
          vectors.add(
              whole.name() + ", and " + key + " absent", "binary", lie.toBytes(), whole.root()));

      String prefix = key.substring(0, 2 + 2 * (1 + random.nextInt(5)));
      InclusiveRange range = InclusiveRange.prefix(scheme, Hex.prefix(prefix, scheme));
      byte[] wide = new ProofParts(scheme, List.of(), List.of(range), nodes).toProof().toBytes();
      Vector claimed =
          vectors.add(
              whole.name() + ", and all near " + key,
              "binary",
              wide,
              whole.root(),
              "--prefix",
              prefix);
      if (claimed.exitCode() == 0) {
        assertThat(claimed.output()).isEqualTo(nomt("scan", db, "--prefix", prefix).out());
      }
    }
  }

  private void addQuestions(Vector alice, Vector range) {
    List<String> people = List.of("alice", "bob", "eve", "zoë", "nobody", "--text");
    assertThat(
            vectors
                .prove(
                    scheme + " as text",
                    db,
                    "binary",
                    people,
                    "--text",
                    "--key=zoë",
                    "--key=bob",
                    "--key=eve",
                    "--key=alice",
                    "--absent=nobody")
                .output()
                .lines())
        .containsExactly(
            "zoë,\"\"",
            "bob,\"absent\"",
            "eve,\"a,\\\"b\\\"\\n\\u202e\"",
            "alice,100",
            "nobody,absent");
    vectors.prove(scheme + " values as text", db, "json", List.of("--prefix", ""), "--text");
    vectors.prove(
        scheme + " a narrower prefix", db, "json", List.of("--prefix", "40"), "--prefix", "4000");
    vectors.refuse(
        scheme + " a wider prefix", "binary", range.proof(), range.root(), "--prefix", "");
    for (String question :
        List.of("--key=bob", "--absent=alice", "--key=alice --value=101", "--table=t")) {
      String[] options = (question + " --text").split(" ");
      vectors.refuse(scheme + " " + question, "binary", alice.proof(), alice.root(), options);
    }
    vectors.refuse(scheme + " another root", "binary", alice.proof(), Terminal.C);
  }
}
