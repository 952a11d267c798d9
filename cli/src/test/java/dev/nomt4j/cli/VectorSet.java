package dev.nomt4j.cli;

import static dev.nomt4j.cli.Terminal.nomt;
import static dev.nomt4j.cli.Terminal.pipe;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.sql.RowProof;
import dev.nomt4j.trie.Evm;
import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Root;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * Proofs, each with what {@code nomt verify} makes of it, for the other verifiers to agree with.
 */
final class VectorSet {
  private final Map<String, Vector> byName = new LinkedHashMap<>();
  private final Random random = new Random(20);

  /** A vector. {@code reason} is why the library refuses a binary form, if it does. */
  record Vector(
      String name,
      String form,
      byte[] proof,
      String root,
      List<String> options,
      int exitCode,
      String output,
      String reason) {}

  Vector add(String name, String form, byte[] proof, String root, String... options) {
    Object[] command =
        Stream.concat(Stream.of("verify", "-", "--root", root), Stream.of(options)).toArray();
    Terminal.Result result = pipe(proof, command);
    assertThat(result.exitCode()).as("%s: %s", name, result.err()).isIn(0, 1);
    Vector vector =
        new Vector(
            name,
            form,
            proof,
            root,
            List.of(options),
            result.exitCode(),
            new String(result.bytes(), UTF_8),
            result.exitCode() == 0 ? null : reason(proof, Hex.root(root)));
    assertThat(byName.put(name, vector)).as(name).isNull();
    return vector;
  }

  /** Adds what {@code prove} prints for a store, which must verify. */
  Vector prove(String name, Path db, String form, List<String> subject, String... options) {
    Object[] command =
        Stream.concat(Stream.of("prove", db, "--format", form), subject.stream()).toArray();
    Terminal.Result proved = nomt(command);
    proved.out();
    Vector vector = add(name, form, proved.bytes(), rootOf(db), options);
    assertThat(vector.exitCode()).as(name).isZero();
    return vector;
  }

  Vector refuse(String name, String form, byte[] proof, String root, String... options) {
    Vector vector = add(name, form, proof, root, options);
    assertThat(vector.exitCode()).as(name).isOne();
    return vector;
  }

  /**
   * Adds a proof with a bit of each of its first bytes flipped, and of some later ones; cut short;
   * and with a byte more. Returns the variants that are still valid.
   */
  List<Vector> damage(Vector whole) {
    byte[] bytes = whole.proof();
    List<Vector> variants = new ArrayList<>();
    BiConsumer<String, byte[]> add =
        (how, proof) ->
            variants.add(add(whole.name() + ", " + how, whole.form(), proof, whole.root()));
    for (int at = 0; at < bytes.length; at += at < 48 ? 1 : 1 + random.nextInt(bytes.length / 12)) {
      byte[] flipped = bytes.clone();
      flipped[at] ^= (byte) (1 << random.nextInt(8));
      add.accept("flipped at " + at, flipped);
      if (at % 5 == 0) {
        add.accept("cut at " + at, Arrays.copyOf(bytes, at));
      }
    }
    add.accept("without its last byte", Arrays.copyOf(bytes, bytes.length - 1));
    add.accept("with a byte more", Arrays.copyOf(bytes, bytes.length + 1));
    return variants.stream().filter(variant -> variant.exitCode() == 0).toList();
  }

  static String rootOf(Path db) {
    return nomt("root", db).out().strip().split(" ")[1];
  }

  private static String reason(byte[] proof, Root root) {
    try {
      switch (new String(proof, 0, Math.min(4, proof.length), ISO_8859_1)) {
        case "NMTP" -> Proof.fromBytes(proof).verify(root);
        case "NMTE" -> Evm.fromBytes(proof).verify(root);
        case "NMTR" -> RowProof.fromBytes(proof).verify(root);
        default -> {}
      }
      return null;
    } catch (InvalidProofException e) {
      return e.reason().name();
    }
  }

  Collection<Vector> all() {
    return byName.values();
  }

  void write(Path file) throws IOException {
    try (JsonGenerator json = new JsonFactory().createGenerator(Files.newBufferedWriter(file))) {
      json.writeStartArray();
      for (Vector vector : all()) {
        json.writeStartObject();
        json.writeStringField("name", vector.name());
        json.writeStringField("form", vector.form());
        json.writeBinaryField("proof", vector.proof());
        json.writeStringField("root", vector.root());
        json.writeFieldName("options");
        json.writeArray(vector.options().toArray(String[]::new), 0, vector.options().size());
        json.writeNumberField("exitCode", vector.exitCode());
        json.writeStringField("output", vector.output());
        json.writeStringField("reason", vector.reason());
        json.writeEndObject();
        json.writeRaw('\n');
      }
      json.writeEndArray();
    }
  }
}
