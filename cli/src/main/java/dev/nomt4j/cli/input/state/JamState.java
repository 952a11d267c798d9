package dev.nomt4j.cli.input.state;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.input.JsonInput;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A state in the JSON of the JAM test vectors: {@code {"state_root": ..., "keyvals": [{"key": ...,
 * "value": ...}]}}, alone, as the {@code post_state} of a trace step, or as the {@code state} of a
 * genesis file. Other fields are refused, since a misspelt {@code state_root} would skip the check.
 */
final class JamState {
  private static final List<String> STATE = List.of("state_root", "keyvals");
  private static final List<String> TOP =
      List.of("state_root", "keyvals", "pre_state", "block", "post_state", "header", "state");
  private static final List<String> KEYVAL = List.of("key", "value");

  private final InputFile file;
  private final JsonInput json;
  private final ExternalSort.Sink sink;
  private boolean hasKeyvals;
  private @Nullable Root root;
  private byte[] key = {};
  private byte[] value = {};
  private long keyLine;

  JamState(InputFile file, Reader text, ExternalSort.Sink sink) throws IOException {
    this.file = file;
    this.json = new JsonInput(text);
    this.sink = sink;
  }

  /** Reads every key and value, and returns the state's root if it has one. */
  @Nullable Root read() throws IOException {
    try {
      json.document(() -> json.object("a JAM state or trace step", TOP, this::readField));
    } catch (BadInputException e) {
      throw file.error(json.line(), e.getMessage());
    }
    if (!hasKeyvals) {
      throw file.error("the JSON has no 'keyvals', at the top or in a 'post_state'");
    }
    return root;
  }

  private void readField(String name) throws IOException {
    switch (name) {
      case "post_state", "state" -> json.object("a JAM state", STATE, this::readField);
      case "state_root" -> {
        requireFirst(root == null);
        root = Hex.root(json.string("'state_root'"));
      }
      case "keyvals" -> {
        requireFirst(!hasKeyvals);
        hasKeyvals = true;
        json.array("'keyvals'", this::readKeyval);
      }
      default -> json.skip();
    }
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
