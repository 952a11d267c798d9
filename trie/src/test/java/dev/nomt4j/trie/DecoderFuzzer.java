package dev.nomt4j.trie;

import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.prove.ProofRequest;
import dev.nomt4j.trie.internal.update.MemoryTrie;
import dev.nomt4j.trie.internal.update.PlainTrie;
import dev.nomt4j.trie.internal.update.RandomBlocks;
import dev.nomt4j.trie.internal.verify.EncodedProof;
import dev.nomt4j.trie.internal.verify.ProofParts;
import dev.nomt4j.trie.internal.verify.ProofTrieHasher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.function.Supplier;

/**
 * Jazzer's target, for the decoder that the system property {@code decoder} names. Input may be
 * refused only with an {@link InvalidProofException}, and what is accepted under the root of a
 * known state must be true of it.
 */
public final class DecoderFuzzer {
  static final List<String> TARGETS =
      List.of("proof", "witness", "pathProof", "multiProof", "changeProof");

  private static final List<MemoryTrie> TRIES =
      Arrays.stream(Scheme.values())
          .map(scheme -> MemoryTrie.random(scheme, new RandomBlocks(scheme, 1), 16))
          .toList();
  private static final List<Root> ROOTS = TRIES.stream().map(MemoryTrie::root).toList();
  private static final List<MemoryTrie> LATER_TRIES =
      TRIES.stream()
          .map(trie -> trie.after(new RandomBlocks(trie.scheme, 1).block(24, 0.4)))
          .toList();
  private static final List<Root> LATER_ROOTS = LATER_TRIES.stream().map(MemoryTrie::root).toList();
  private static final MemoryTrie NOMT = TRIES.get(Scheme.BLAKE3.ordinal());
  private static final Root NOMT_ROOT = NOMT.root();

  /** Two true claims, then two false ones. */
  private static final List<KeyValue> CLAIMS =
      List.of(
          new KeyValue(NOMT.state.firstKey(), NOMT.state.firstEntry().getValue()),
          new KeyValue(Arrays.copyOf(new byte[] {0x55}, 32), null),
          new KeyValue(NOMT.state.lastKey(), null),
          new KeyValue(NOMT.state.lastKey(), new byte[] {1, 2, 3}));

  private DecoderFuzzer() {}

  /** Writes a corpus to start from, in a folder for each target. */
  public static void main(String[] args) throws IOException {
    for (String target : TARGETS) {
      Path folder = Files.createDirectories(Path.of(args[0], target));
      List<byte[]> seeds = seeds(target);
      for (int i = 0; i < seeds.size(); i++) {
        Files.write(folder.resolve("seed" + i), seeds.get(i));
      }
    }
  }

  static List<byte[]> seeds(String target) {
    List<byte[]> seeds = new ArrayList<>();
    for (MemoryTrie trie : TRIES) {
      RandomBlocks random = new RandomBlocks(trie.scheme, 1);
      for (int i = 0; i < CLAIMS.size(); i++) {
        InclusiveRange range = InclusiveRange.prefix(trie.scheme, Arrays.copyOf(random.key(), 1));
        List<byte[]> keys = List.of(CLAIMS.get(i).key(), CLAIMS.get(0).key(), CLAIMS.get(1).key());
        ProofRequest reads = new ProofRequest(trie.scheme).key(random.key()).range(range);
        seeds.add(
            switch (target) {
              case "proof" -> trie.prove(random.keys(i + 1), i % 2 == 0 ? null : range).toBytes();
              case "witness" -> trie.witness(reads, random.block(i + 1, 0.6), 512).toBytes();
              case "changeProof" ->
                  LATER_TRIES
                      .get(trie.scheme.ordinal())
                      .proveChanges(
                          trie, i == 0 ? range : InclusiveRange.all(trie.scheme), 1 << 4 * i)
                      .toBytes();
              case "pathProof" -> Borsh.toPathProof(NOMT.prove(keys.subList(0, 1)));
              default -> Borsh.toMultiProof(NOMT.prove(keys));
            });
      }
    }
    return seeds;
  }

  public static void fuzzerTestOneInput(byte[] bytes) {
    decode(System.getProperty("decoder"), bytes);
  }

  static void decode(String target, byte[] bytes) {
    switch (target) {
      case "proof" -> proof(bytes);
      case "witness" -> witness(bytes);
      case "pathProof" -> pathProof(bytes);
      case "multiProof" -> multiProof(bytes);
      case "changeProof" -> changeProof(bytes);
      default -> throw new IllegalArgumentException(target + " is not one of " + TARGETS);
    }
  }

  private static void proof(byte[] bytes) {
    Proof proof = orNull(() -> Proof.fromBytes(bytes));
    if (proof != null) {
      int scheme = proof.scheme().ordinal();
      isAccepted(() -> proof, TRIES.get(scheme), ROOTS.get(scheme));
      require(ProofParts.of(proof).toProof().equals(proof), "the encoding is not unique");
      // Under its own root, mutated input gets past the hash check too.
      Root own = ProofTrieHasher.root(proof.encoded, List.of());
      orNull(() -> proof.verify(own).keys());
      orNull(() -> new ChunkVerifier(proof.scheme(), own).accept(proof));
    }
  }

  private static void witness(byte[] bytes) {
    Witness witness = orNull(() -> Witness.fromBytes(bytes));
    if (witness == null) {
      return;
    }
    MemoryTrie trie = TRIES.get(witness.scheme().ordinal());
    Root own = ProofTrieHasher.root(EncodedProof.ofWitness(bytes), List.of());
    Root next = orNull(() -> witness.replay(own));
    if (next != null && own.equals(ROOTS.get(witness.scheme().ordinal()))) {
      requireTrue(witness.verify(own).before(), trie);
      NavigableMap<byte[], byte[]> state = MemoryTrie.newMap();
      state.putAll(trie.state);
      witness.writes().forEach(write -> state.compute(write.key(), (key, old) -> write.value()));
      require(next.equals(PlainTrie.root(trie.scheme, state)), "the new root is wrong");
    }
  }

  private static void changeProof(byte[] bytes) {
    ChangeProof proof = orNull(() -> ChangeProof.fromBytes(bytes));
    if (proof == null) {
      return;
    }
    int scheme = proof.scheme().ordinal();
    InclusiveRange range = proof.encoded.range();
    ChangeVerifier verifier =
        new ChangeVerifier(
            proof.scheme(),
            ROOTS.get(scheme),
            LATER_ROOTS.get(scheme),
            range.first(),
            range.last());
    List<KeyValue> changes = orNull(() -> verifier.accept(proof));
    require(
        changes == null
            || changes.equals(LATER_TRIES.get(scheme).changesSince(TRIES.get(scheme), range)),
        "a change is omitted, added or altered");
  }

  private static void pathProof(byte[] bytes) {
    for (KeyValue claim : CLAIMS) {
      isAccepted(() -> Borsh.fromPathProof(Scheme.BLAKE3, bytes, claim), NOMT, NOMT_ROOT);
    }
  }

  private static void multiProof(byte[] bytes) {
    for (List<KeyValue> claims :
        List.of(CLAIMS.subList(0, 2), CLAIMS.subList(1, 3), CLAIMS.subList(3, 4))) {
      isAccepted(() -> Borsh.fromMultiProof(Scheme.BLAKE3, bytes, claims), NOMT, NOMT_ROOT);
    }
  }

  /** Returns whether a proof decodes and verifies, and fails if it then says anything false. */
  static boolean isAccepted(Supplier<Proof> proof, MemoryTrie trie, Root root) {
    VerifiedProof verified = orNull(() -> proof.get().verify(root));
    if (verified != null) {
      requireTrue(verified, trie);
    }
    return verified != null;
  }

  private static void requireTrue(VerifiedProof verified, MemoryTrie trie) {
    for (Lookup claim : verified.keys()) {
      require(claim.equals(trie.truth(claim.key())), "a false claim is accepted");
    }
    for (byte[] key : trie.state.keySet()) {
      require(!(verified.lookup(key) instanceof Lookup.Absent), "a present key passes as absent");
    }
  }

  private static <T> T orNull(Supplier<T> action) {
    try {
      return action.get();
    } catch (InvalidProofException e) {
      return null;
    }
  }

  private static void require(boolean condition, String failure) {
    if (!condition) {
      throw new AssertionError(failure);
    }
  }
}
