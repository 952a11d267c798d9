package dev.nomt4j.trie;

import static dev.nomt4j.trie.ForgeryTest.assertRefused;
import static dev.nomt4j.trie.ProofTest.key;
import static dev.nomt4j.trie.ProofTest.trieOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.nomt4j.trie.InvalidProofException.Reason;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.update.MemoryTrie;
import dev.nomt4j.trie.internal.update.RandomBlocks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ChunkVerifierTest {
  @Property(tries = 40, seed = "1")
  void overlappingChunksGiveEachEntryOnce(
      @ForAll Scheme scheme, @ForAll long seed, @ForAll @IntRange(max = 100) int size) {
    RandomBlocks random = new RandomBlocks(scheme, seed);
    MemoryTrie trie = MemoryTrie.random(scheme, random, size);
    ChunkVerifier verifier = new ChunkVerifier(scheme, trie.root());
    List<Lookup.Present> entries = new ArrayList<>();
    for (int chunk = 0; !verifier.isComplete(); chunk++) {
      byte[] end = chunk < 8 ? random.key() : InclusiveRange.all(scheme).last();
      byte[][] keys = {verifier.nextKey(), random.key(), end};
      Arrays.sort(keys, Arrays::compareUnsigned);
      entries.addAll(verifier.accept(trie.prove(List.of(), new InclusiveRange(keys[0], keys[2]))));
    }

    assertThat(entries).isEqualTo(trie.between(null, null));
    assertThatIllegalStateException().isThrownBy(verifier::nextKey);
  }

  @ParameterizedTest
  @EnumSource
  void aBadChunkChangesNothing(Scheme scheme) {
    MemoryTrie trie = trieOf(scheme, 1, 4, 8);
    ChunkVerifier verifier = new ChunkVerifier(scheme, trie.root());
    Proof first = trie.prove(List.of(), new InclusiveRange(key(scheme, 0), key(scheme, 3)));
    verifier.accept(first);
    InclusiveRange rest = InclusiveRange.between(scheme, key(scheme, 4), null);
    Proof skipping = trie.prove(List.of(), InclusiveRange.between(scheme, key(scheme, 5), null));

    assertRefused(() -> verifier.accept(first), Reason.UNPROVEN);
    assertRefused(() -> verifier.accept(skipping), Reason.UNPROVEN);
    assertRefused(() -> verifier.accept(trie.prove(List.of(key(scheme, 4)))), Reason.UNPROVEN);
    assertRefused(
        () -> verifier.accept(trieOf(scheme, 1, 4).prove(List.of(), rest)), Reason.ROOT_MISMATCH);
    assertThat(verifier.accept(trie.prove(List.of(), rest)))
        .isEqualTo(trie.between(key(scheme, 4), null));
    assertThat(verifier.isComplete()).isTrue();
  }
}
