package dev.nomt4j.cli.proof;

import static dev.nomt4j.cli.input.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nomt4j.cli.command.NegativeAnswer;
import dev.nomt4j.cli.command.TextKeyOption;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.trie.KeyValue;
import dev.nomt4j.trie.Lookup;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.VerifiedProof;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options by which a user says what a proof must show. */
final class KeyClaims {
  @Option(
      names = "--key",
      paramLabel = "KEY",
      description =
          "Insist on a proof of this key, and print it. With --table, a column of the row's"
              + " primary key. Repeat it for each.")
  List<String> keys = new ArrayList<>();

  @Option(
      names = "--value",
      paramLabel = "VALUE",
      description = "Insist on this value. Give one for each --key, in their order.")
  List<String> values = new ArrayList<>();

  @Option(
      names = "--absent",
      paramLabel = "KEY",
      description = "Insist that this key has no value. May be repeated.")
  List<String> absentKeys = new ArrayList<>();

  @Mixin TextKeyOption spelling = new TextKeyOption();

  void check(boolean ofRows) {
    if (ofRows && !(values.isEmpty() && absentKeys.isEmpty())) {
      throw new BadInputException("--table goes with neither --value nor --absent");
    }
    if (!values.isEmpty() && values.size() != keys.size()) {
      throw new BadInputException("give one --value for each --key, or none");
    }
  }

  boolean isEmpty() {
    return keys.isEmpty() && absentKeys.isEmpty();
  }

  /** Tells whether there are keys, and the value or the absence of each is given. */
  boolean statesValues() {
    return !isEmpty() && values.size() == keys.size();
  }

  private List<String> allKeys() {
    return Stream.concat(keys.stream(), absentKeys.stream()).toList();
  }

  /** Returns each key with the value that is given for it, or else with none. */
  List<KeyValue> expected(Scheme scheme) {
    List<KeyValue> expected = new ArrayList<>();
    for (String key : allKeys()) {
      int index = expected.size();
      byte[] value = index < values.size() ? spelling.bytes("the value", values.get(index)) : null;
      expected.add(new KeyValue(spelling.key(key, scheme), value));
    }
    return expected;
  }

  /** Returns {@code KEY,VALUE} for each key, if the proof shows all that is claimed. */
  List<String> lines(VerifiedProof proof) {
    List<String> texts = allKeys();
    List<String> lines = new ArrayList<>();
    for (KeyValue claim : expected(proof.scheme())) {
      int index = lines.size();
      String key = spelling.field(spelling.text ? texts.get(index).getBytes(UTF_8) : claim.key());
      if (proof.lookup(claim.key()) instanceof Lookup.NotCovered) {
        throw new NegativeAnswer("the proof does not cover the key " + key);
      }
      byte[] value = proof.get(claim.key());
      boolean stated = index < values.size() || index >= keys.size();
      if (stated && !Arrays.equals(value, claim.value())) {
        throw new NegativeAnswer(
            "the proof is valid, but the key %s is %s"
                .formatted(key, value == null ? "absent" : quote(spelling.field(value))));
      }
      lines.add(key + "," + spelling.field(value));
    }
    return lines;
  }
}
