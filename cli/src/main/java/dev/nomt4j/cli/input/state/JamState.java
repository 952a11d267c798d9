package dev.nomt4j.cli.input.state;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.input.JsonInput;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A state in JAM's JSON. The test vectors have {@code {"state_root": ..., "keyvals": [{"key": ...,
 * "value": ...}]}}: alone, in a trace step, or as the {@code state} of a genesis file. There, other
 * fields are refused, since a misspelt {@code state_root} would skip the check. A chain spec has
 * {@code "genesis_state": {KEY: VALUE}}, among any other fields.
 */
final class JamState {
  private static final List<String> STATE = List.of("state_root", "keyvals");
  private static final List<String> TOP =
      List.of(
          "state_root",
          "keyvals",
          "pre_state",
          "block",
          "post_state",
          "header",
          "state",
          "genesis_state");
  private static final List<String> KEYVAL = List.of("key", "value");

  private final JsonInput json;
  private final ExternalSort.Sink sink;
  private boolean hasKeyvals;
  private boolean chainSpec;
  private @Nullable Root root;
  private byte[] key = {};
  private byte[] value = {};
  private long keyLine;

  JamState(JsonInput json, ExternalSort.Sink sink) {
    this.json = json;
    this.sink = sink;
  }

  /** Reads the one state of a file. That of a trace step is the one after its block. */
  void readFile(InputFile file) throws IOException {
    TopFields top = new TopFields(json, "a JAM state or trace step", TOP);
    try {
      json.document(() -> top.read(this::readField));
    } catch (BadInputException e) {
      throw file.error(json.line(), e.getMessage());
    }
    try {
      if (!chainSpec) {
        top.requireAllKnown();
      }
    } catch (BadInputException e) {
      throw file.error(top.unknownLine(), e.getMessage());
    }
    if (!hasKeyvals) {
      throw file.error(
          "the JSON has no 'keyvals', at the top or in a 'post_state', and no 'genesis_state'");
    }
  }

  /** Reads the state that the parser is on. */
  void readValue() throws IOException {
    if (!json.object("a JAM state", STATE, this::readField).contains("keyvals")) {
      throw new BadInputException("the state has no 'keyvals'");
    }
  }

  /** Returns the root that the state claims, if any. */
  @Nullable Root root() {
    return root;
  }

  boolean impliesJam() {
    return root != null || chainSpec;
  }

  private void readField(String name) throws IOException {
    switch (name) {
      case "post_state", "state" -> readValue();
      case "state_root" -> {
        requireFirst(root == null);
        root = Hex.root(json.string("'state_root'"));
      }
      case "keyvals" -> {
        requireFirst(!hasKeyvals);
        hasKeyvals = true;
        json.array("'keyvals'", this::readKeyval);
      }
      case "genesis_state" -> {
        requireFirst(!hasKeyvals);
        hasKeyvals = true;
        chainSpec = true;
        json.map("'genesis_state'", this::readGenesisEntry);
      }
      default -> json.skip();
    }
  }

  private void readGenesisEntry(String keyHex) throws IOException {
    sink.accept(
        new StateEntry(
            Hex.key(keyHex, Scheme.JAM), Hex.value(json.string("a value")), json.line()));
  }

  private static void requireFirst(boolean first) {
    if (!first) {
      throw new BadInputException("the file holds more than one state");
    }
  }

  private void readKeyval() throws IOException {
    Set<String> fields =
        json.object(
            "an item of 'keyvals'",
            KEYVAL,
            name -> {
              if (name.equals("key")) {
                key = Hex.parse("the key", json.string("'key'"));
                keyLine = json.line();
              } else {
                value = Hex.value(json.string("'value'"));
              }
            });
    if (fields.size() < KEYVAL.size()) {
      throw new BadInputException("an item of 'keyvals' needs a 'key' and a 'value'");
    }
    // The scheme is not known until the end, but this much is wrong in all of them.
    if (key.length != Scheme.BLAKE3.keyLength()) {
      Hex.requireKey(key, Scheme.JAM);
    }
    sink.accept(new StateEntry(key, value, keyLine));
  }
}
