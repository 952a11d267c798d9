package dev.nomt4j.cli.proof;

import static dev.nomt4j.cli.input.BadInputException.quote;
import static java.util.stream.Collectors.joining;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.cli.input.InputLimits;
import dev.nomt4j.cli.input.JsonInput;
import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.verify.ProofParts;
import dev.nomt4j.trie.internal.verify.ProofParts.Part;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A proof as JSON, field for field as in the binary form, with its nodes in preorder.
 *
 * <pre>
 * {"version": 1, "scheme": "blake3", "absent": [KEY], "ranges": [{"first": KEY, "last": KEY}],
 *  "nodes": [{"type": "branch", "left": HASH}, {"type": "entry", "key": KEY, "value": VALUE}]}
 * </pre>
 */
public final class ProofJson {
  /** The parts take up to three times the memory of their text. */
  private static final long HEAP_CHARS = Runtime.getRuntime().maxMemory() / 5;

  /** What a string counts for besides its text, since even the shortest node is an object. */
  private static final int STRING_CHARS = 12;

  private static final List<String> FIELDS =
      List.of("version", "scheme", "absent", "ranges", "nodes");
  private static final List<String> RANGE_FIELDS = List.of("first", "last");
  private static final List<String> NODE_FIELDS =
      List.of("type", "hash", "left", "right", "bits", "key", "value", "valueHash");

  private final JsonInput json;
  private final List<byte[]> absent = new ArrayList<>();
  private final List<InclusiveRange> ranges = new ArrayList<>();
  private final List<Part> nodes = new ArrayList<>();
  private Scheme scheme = Scheme.BLAKE3;
  private long chars;

  private ProofJson(JsonInput json) {
    this.json = json;
  }

  public static void write(Proof proof, Consumer<String> lines) {
    ProofParts parts = ProofParts.of(proof);
    lines.accept("{");
    lines.accept("  \"version\": " + ProofParts.VERSION + ",");
    lines.accept("  \"scheme\": \"" + parts.scheme() + "\",");
    writeArray("absent", parts.absentKeys(), key -> '"' + Hex.format(key) + '"', ",", lines);
    writeArray("ranges", parts.ranges(), ProofJson::format, ",", lines);
    writeArray("nodes", parts.nodes(), ProofJson::format, "", lines);
    lines.accept("}");
  }

  private static <T> void writeArray(
      String name, List<T> items, Function<T, String> format, String end, Consumer<String> lines) {
    if (items.isEmpty()) {
      lines.accept("  \"" + name + "\": []" + end);
      return;
    }
    lines.accept("  \"" + name + "\": [");
    for (int i = 0; i < items.size(); i++) {
      lines.accept("    " + format.apply(items.get(i)) + (i + 1 < items.size() ? "," : ""));
    }
    lines.accept("  ]" + end);
  }

  private static String format(InclusiveRange range) {
    return "{" + field("first", range.first()) + ", " + field("last", range.last()) + "}";
  }

  private static String format(Part part) {
    if (part instanceof ProofParts.Hidden subtree) {
      return node("hidden", field("hash", subtree.hash()));
    } else if (part instanceof ProofParts.LeftHidden branch) {
      return node("branch", field("left", branch.hash()));
    } else if (part instanceof ProofParts.RightHidden branch) {
      return node("branch", field("right", branch.hash()));
    } else if (part instanceof ProofParts.Chain chain) {
      return node("chain", "\"bits\": \"" + chain.bits() + '"');
    } else if (part instanceof ProofParts.Entry entry) {
      return node("entry", field("key", entry.key()), field("value", entry.value()));
    } else if (part instanceof ProofParts.HashedLeaf leaf) {
      return node("leaf", field("key", leaf.key()), field("valueHash", leaf.valueHash()));
    } else if (part instanceof ProofParts.ShortLeaf leaf) {
      return node("leaf", field("key", leaf.key()), field("value", leaf.value()));
    }
    return node(part instanceof ProofParts.Branch ? "branch" : "empty");
  }

  private static String node(String type, String... fields) {
    return "{\"type\": \""
        + type
        + (fields.length == 0 ? "\"" : "\", ")
        + String.join(", ", fields)
        + "}";
  }

  private static String field(String name, byte[] bytes) {
    return '"' + name + "\": \"" + Hex.format(bytes) + '"';
  }

  /**
   * Reads a proof.
   *
   * @throws InvalidProofException if the JSON is not of this form, or its parts make no proof
   * @throws BadInputException if it is too large for the heap
   */
  public static Proof read(JsonInput json) throws IOException {
    ProofJson proof = new ProofJson(json);
    try {
      if (!json.document(proof::readProof)) {
        throw new BadInputException("the file is empty");
      }
    } catch (BadInputException e) {
      if (proof.isOverHeapShare()) {
        throw e;
      }
      throw new InvalidProofException(
          InvalidProofException.Reason.MALFORMED,
          "not a proof in any form that prove writes, at line %s: %s"
              .formatted(json.line(), e.getMessage()));
    }
    return new ProofParts(proof.scheme, proof.absent, proof.ranges, proof.nodes).toProof();
  }

  private boolean isOverHeapShare() {
    return chars > HEAP_CHARS;
  }

  private void readProof() throws IOException {
    if (json.object("a proof", FIELDS, this::readField).size() < FIELDS.size()) {
      throw new BadInputException("a proof needs all of " + String.join(", ", FIELDS));
    }
  }

  private void readField(String name) throws IOException {
    switch (name) {
      case "version" -> {
        int version = json.integer("'version'");
        if (version != ProofParts.VERSION) {
          throw new BadInputException("version " + version + " is not one that this release reads");
        }
      }
      case "scheme" -> scheme = scheme(string(name));
      case "absent" -> json.array("'absent'", () -> absent.add(Hex.parse("a key", string("key"))));
      case "ranges" ->
          json.array("'ranges'", () -> ranges.add(range(strings("a range", RANGE_FIELDS))));
      default -> json.array("'nodes'", () -> nodes.add(part(strings("a node", NODE_FIELDS))));
    }
  }

  private static Scheme scheme(String name) {
    for (Scheme scheme : Scheme.values()) {
      if (scheme.toString().equals(name)) {
        return scheme;
      }
    }
    throw new BadInputException("unknown scheme " + quote(name));
  }

  private static InclusiveRange range(Map<String, String> fields) {
    return new InclusiveRange(bytes(fields, "first"), bytes(fields, "last"));
  }

  /** Goes by the exact set of fields, so that a node cannot carry one that nothing verifies. */
  private static Part part(Map<String, String> fields) {
    String shape =
        NODE_FIELDS.stream()
            .filter(fields::containsKey)
            .map(name -> name.equals("type") ? "type=" + fields.get(name) : name)
            .collect(joining(","));
    return switch (shape) {
      case "type=empty" -> new ProofParts.Empty();
      case "type=hidden,hash" -> new ProofParts.Hidden(bytes(fields, "hash"));
      case "type=branch" -> new ProofParts.Branch();
      case "type=branch,left" -> new ProofParts.LeftHidden(bytes(fields, "left"));
      case "type=branch,right" -> new ProofParts.RightHidden(bytes(fields, "right"));
      case "type=chain,bits" -> new ProofParts.Chain(text(fields, "bits"));
      case "type=entry,key,value" ->
          new ProofParts.Entry(bytes(fields, "key"), bytes(fields, "value"));
      case "type=leaf,key,value" ->
          new ProofParts.ShortLeaf(bytes(fields, "key"), bytes(fields, "value"));
      case "type=leaf,key,valueHash" ->
          new ProofParts.HashedLeaf(bytes(fields, "key"), bytes(fields, "valueHash"));
      default -> throw new BadInputException("no node has the fields " + quote(shape));
    };
  }

  private static byte[] bytes(Map<String, String> fields, String name) {
    return Hex.parse("'" + name + "'", text(fields, name));
  }

  private static String text(Map<String, String> fields, String name) {
    String text = fields.get(name);
    if (text == null) {
      throw new BadInputException("'" + name + "' is missing");
    }
    return text;
  }

  private Map<String, String> strings(String what, List<String> known) throws IOException {
    Map<String, String> fields = new HashMap<>();
    json.object(what, known, name -> fields.put(name, string(name)));
    return fields;
  }

  private String string(String name) throws IOException {
    String text = json.string("'" + name + "'");
    chars += text.length() + STRING_CHARS;
    // Two characters a byte, and as many again for type names, prefixes and bits.
    if (chars > 4L * Proof.MAX_BYTES) {
      throw new BadInputException("the proof is over the limit of " + Proof.MAX_BYTES + " bytes");
    }
    if (isOverHeapShare()) {
      throw InputLimits.overHeapShare("the proof", HEAP_CHARS, "characters");
    }
    return text;
  }
}
