package dev.nomt4j.cli.input.state;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.JsonInput;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads a file's outermost object. It goes on past an unknown field, since a later one may show
 * that the file is of another kind, and then the user is told which.
 */
final class TopFields {
  private static final String CONVERT =
      ", whose state is hashed another way: write its keys and values as CSV, and import that";
  private static final String COSMOS = "the genesis of a Cosmos or CometBFT chain" + CONVERT;
  private static final Map<String, String> TELLING =
      Map.of(
          "alloc",
          "the genesis of an Ethereum chain, as geth reads it" + CONVERT,
          "genesis",
          "a Substrate chain spec" + CONVERT,
          "app_state",
          COSMOS,
          "genesis_time",
          COSMOS,
          "genesis_state",
          "a JAM chain spec: load it with 'nomt import'",
          "keyvals",
          "a whole JAM state: load it with 'nomt import'",
          "changes",
          "a block file, for 'nomt apply', where a block has only 'changes' and 'root'",
          "post_state",
          "a JAM trace step: give it to 'nomt apply' in a file of its own");

  private final JsonInput json;
  private final String what;
  private final List<String> known;
  private @Nullable String unknown;
  private long unknownLine;

  TopFields(JsonInput json, String what, List<String> known) {
    this.json = json;
    this.what = what;
    this.known = known;
  }

  /** Gives each known field to {@code reader}, and returns their names. */
  Set<String> read(JsonInput.FieldReader reader) throws IOException {
    Set<String> seen = new HashSet<>();
    json.map(
        what,
        name -> {
          if (!known.contains(name)) {
            passOver(name);
          } else if (seen.add(name)) {
            reader.read(name);
          } else {
            throw JsonInput.repeatedField(name);
          }
        });
    return seen;
  }

  private void passOver(String name) throws IOException {
    String kind = TELLING.get(name);
    if (kind != null) {
      throw new BadInputException("this is " + kind);
    }
    if (unknown == null) {
      unknown = name;
      unknownLine = json.line();
    }
    json.skip();
  }

  void requireAllKnown() {
    if (unknown != null) {
      throw JsonInput.unknownField(unknown, what, known);
    }
  }

  /** Returns the line of the first unknown field. */
  long unknownLine() {
    return unknownLine;
  }
}
