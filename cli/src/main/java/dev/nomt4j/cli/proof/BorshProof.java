package dev.nomt4j.cli.proof;

import dev.nomt4j.cli.command.NegativeAnswer;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.trie.Borsh;
import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.KeyValue;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.VerifiedProof;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One of Rust NOMT's two proofs, which name neither their kind, their scheme nor their keys. */
final class BorshProof {
  private static final List<KeyValue> ANY_CLAIM =
      List.of(new KeyValue(new byte[Scheme.BLAKE3.keyLength()], null));

  private final byte[] bytes;
  private final boolean multi;

  private BorshProof(byte[] bytes, boolean multi) {
    this.bytes = bytes;
    this.multi = multi;
  }

  /** Returns the proof, or null if the bytes have the shape of neither kind. */
  static @Nullable BorshProof recognise(byte[] bytes) {
    return Stream.of(new BorshProof(bytes, false), new BorshProof(bytes, true))
        .filter(BorshProof::isWellFormed)
        .findFirst()
        .orElse(null);
  }

  private boolean isWellFormed() {
    try {
      read(Scheme.BLAKE3, ANY_CLAIM);
      return true;
    } catch (InvalidProofException e) {
      return false;
    }
  }

  private Proof read(Scheme scheme, List<KeyValue> claims) {
    return multi
        ? Borsh.fromMultiProof(scheme, bytes, claims)
        : Borsh.fromPathProof(scheme, bytes, claims.get(0));
  }

  /** The root decides the scheme, since no two hash functions lead to the same one. */
  VerifiedProof verify(Root root, KeyClaims claims) {
    if (!claims.statesValues()) {
      throw new BadInputException(
          "this is one of Rust NOMT's proofs in Borsh, which holds no values: say what it should"
              + " show, with --key KEY --value VALUE or with --absent KEY");
    }
    List<String> failures = new ArrayList<>();
    for (Scheme scheme : List.of(Scheme.BLAKE3, Scheme.SHA256)) {
      List<KeyValue> expected = claims.expected(scheme);
      if (!multi && expected.size() > 1) {
        throw new NegativeAnswer("this is a path proof, which is of one key");
      }
      try {
        return read(scheme, expected).verify(root);
      } catch (InvalidProofException e) {
        failures.add("in " + scheme + ", " + e.getMessage());
      }
    }
    throw new InvalidProofException(
        InvalidProofException.Reason.UNPROVEN, String.join("; ", failures));
  }
}
