package dev.nomt4j.trie.internal.prove;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.trie.KeyValue;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.update.MemoryTrie;
import dev.nomt4j.trie.internal.update.RandomBlocks;
import dev.nomt4j.trie.internal.update.TrieUpdater;
import java.util.List;
import java.util.NavigableMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class RecordedTrieSourceTest {
  private int reads;

  @Property(tries = 60, seed = "1")
  void anUpdateGetsTheSameAnswersWhateverWasKept(
      @ForAll Scheme scheme, @ForAll long seed, @ForAll @IntRange(max = 50_000) int budgetBytes) {
    RandomBlocks random = new RandomBlocks(scheme, seed);
    MemoryTrie trie = MemoryTrie.random(scheme, random, 400);
    NavigableMap<byte[], byte[]> block = random.block(40, 0.4);
    byte[][] bounds = random.bounds();
    ProofRequest request =
        new ProofRequest(scheme).range(InclusiveRange.between(scheme, bounds[0], bounds[1]));
    random.keys(20).forEach(request::key);

    Root root = witnessThenUpdate(trie, request, block, 8, budgetBytes);

    assertThat(root).isEqualTo(trie.apply(block));
  }

  @Test
  void anUpdateAfterItsWitnessReadsNothingAgain() {
    RandomBlocks random = new RandomBlocks(Scheme.BLAKE3, 1);
    MemoryTrie trie =
        new MemoryTrie(Scheme.BLAKE3) {
          @Override
          public void triePages(KeyList keys, CellSink sink) {
            reads++;
            super.triePages(keys, sink);
          }

          @Override
          public void leaves(KeyList lows, KeyList highs, LeafSink sink) {
            reads++;
            super.leaves(lows, highs, sink);
          }
        };
    trie.apply(random.block(400, 0));
    NavigableMap<byte[], byte[]> block = random.block(40, 0.4);

    witnessThenUpdate(trie, new ProofRequest(trie.scheme), block, 512, 1 << 24);
    assertThat(reads).isZero();
    witnessThenUpdate(trie, new ProofRequest(trie.scheme), block, 512, 0);
    assertThat(reads).isPositive();
  }

  private Root witnessThenUpdate(
      MemoryTrie trie,
      ProofRequest request,
      NavigableMap<byte[], byte[]> block,
      int taskKeys,
      long budgetBytes) {
    TrieUpdater updater = new TrieUpdater(trie.scheme, 12, trie.cache, Runnable::run, 1, taskKeys);
    RecordedTrieSource shared = new RecordedTrieSource(trie.scheme, trie, budgetBytes);
    List<KeyValue> writes = MemoryTrie.writes(block);
    updater.prover(shared.recorder(), trie.state::get).witness(request, writes);
    reads = 0;
    return updater.update(trie.changes(block), shared, (index, bytes, at, length) -> {}).root();
  }
}
