package dev.nomt4j.cli.input.state;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.input.InputLimits;
import dev.nomt4j.cli.input.JsonInput;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A step of a JAM trace: the whole state before a block, and after it. A trace's genesis file has
 * only the first. Both are held in memory, since either may come first in the file.
 */
public final class JamTrace {
  private static final List<String> FIELDS =
      List.of("pre_state", "block", "post_state", "header", "state");
  private static final long MAX_BYTES = Runtime.getRuntime().maxMemory() / 4;
  private static final int ENTRY_BYTES = 128;

  private final JsonInput json;
  private final Map<String, State> states = new HashMap<>();
  private long heldBytes;

  /** The keys and values of a state, and the root that it claims. */
  public record State(String name, SortedMap<byte[], byte[]> entries, Root root) {}

  /** A step, with no {@code after} if it is a genesis file. */
  public record Step(State before, @Nullable State after) {}

  private JamTrace(JsonInput json) {
    this.json = json;
  }

  public static boolean isStep(InputFile file) throws IOException {
    return FIELDS.contains(file.firstJsonField());
  }

  /** Returns a folder's JSON files: the genesis file, and then the rest by their numbers. */
  public static List<String> filesIn(String folder) throws IOException {
    try (Stream<Path> files = Files.list(Path.of(folder))) {
      List<String> steps =
          files
              .map(file -> file.getFileName().toString())
              .filter(name -> name.matches("(?i)[^.].*\\.json(\\.gz)?"))
              .sorted(
                  Comparator.comparing((String name) -> !name.startsWith("genesis"))
                      .thenComparing(String::length)
                      .thenComparing(Comparator.naturalOrder()))
              .map(name -> Path.of(folder, name).toString())
              .toList();
      if (steps.isEmpty()) {
        throw new BadInputException(folder + " is a directory with no JAM trace steps in JSON");
      }
      return steps;
    }
  }

  public static Step read(InputFile file) throws IOException {
    JamTrace trace = new JamTrace(new JsonInput(file.text(null)));
    TopFields top = new TopFields(trace.json, "a JAM trace step", FIELDS);
    try {
      trace.json.document(() -> top.read(trace::readField));
      top.requireAllKnown();
    } catch (BadInputException e) {
      throw file.error(trace.json.line(), e.getMessage());
    }
    State genesis = trace.states.get("state");
    State before = trace.states.get("pre_state");
    State after = trace.states.get("post_state");
    if (genesis != null && trace.states.size() == 1) {
      return new Step(genesis, null);
    } else if (genesis != null || before == null || after == null) {
      throw file.error("a trace step needs a 'pre_state' and a 'post_state', and no other state");
    }
    return new Step(before, after);
  }

  private void readField(String name) throws IOException {
    if (!name.endsWith("state")) {
      json.skip();
      return;
    }
    SortedMap<byte[], byte[]> entries = new TreeMap<>(Arrays::compareUnsigned);
    JamState state = new JamState(json, entry -> hold(entries, entry));
    state.readValue();
    Root root = state.root();
    if (root == null) {
      throw new BadInputException("'" + name + "' has no 'state_root'");
    }
    states.put(name, new State(name, entries, root));
  }

  private void hold(Map<byte[], byte[]> entries, StateEntry entry) {
    heldBytes += ENTRY_BYTES + entry.value.length;
    if (heldBytes > MAX_BYTES) {
      throw InputLimits.overHeapShare("the step", MAX_BYTES, "bytes");
    }
    if (entries.put(Hex.requireKey(entry.key, Scheme.JAM), entry.value) != null) {
      throw new BadInputException("the key " + Hex.format(entry.key) + " is repeated in the state");
    }
  }
}
