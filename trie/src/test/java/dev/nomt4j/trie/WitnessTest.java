package dev.nomt4j.trie;

import static dev.nomt4j.trie.ForgeryTest.assertRefused;
import static dev.nomt4j.trie.ProofTest.key;
import static dev.nomt4j.trie.ProofTest.trieOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.trie.InvalidProofException.Reason;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.prove.ProofRequest;
import dev.nomt4j.trie.internal.update.MemoryTrie;
import dev.nomt4j.trie.internal.update.RandomBlocks;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WitnessTest {
  @Property(tries = 120, seed = "1")
  void arrivesAtTheNewRootFromTheOldOne(
      @ForAll Scheme scheme, @ForAll long seed, @ForAll @IntRange(min = 2, max = 40) int partKeys) {
    RandomBlocks random = new RandomBlocks(scheme, seed);
    MemoryTrie trie = new MemoryTrie(scheme);
    for (double deleteShare : new double[] {0, 0, 0.3, 1, 0.8, 1, 1}) {
      NavigableMap<byte[], byte[]> block = random.block(1 << random.random.nextInt(8), deleteShare);
      ProofRequest reads = new ProofRequest(scheme);
      List<byte[]> keys = random.keys(random.random.nextInt(4));
      keys.forEach(reads::key);
      Root old = trie.root();
      Witness witness = Witness.fromBytes(trie.witness(reads, block, partKeys).toBytes());
      assertThat(witness.toBytes()).isEqualTo(trie.witness(reads, block, 512).toBytes());

      StatelessSession session = witness.verify(old);
      keys.forEach(key -> assertThat(session.get(key)).isEqualTo(trie.state.get(key)));
      write(session, block);

      assertThat(trie.apply(block)).isEqualTo(session.newRoot()).isEqualTo(witness.replay(old));
    }
  }

  @ParameterizedTest
  @EnumSource
  void everySetOfDeletesCollapsesADeepCluster(Scheme scheme) {
    int[] members = {0, 1, 2, 8, 9, 64, 200};
    MemoryTrie trie = trieOf(scheme, members);
    for (int deleted = 0; deleted < 1 << members.length; deleted++) {
      NavigableMap<byte[], byte[]> block = MemoryTrie.newMap();
      for (int i = 0; i < members.length; i++) {
        if ((deleted >> i & 1) == 1) {
          block.put(key(scheme, members[i]), null);
        }
      }
      Witness witness = trie.witness(new ProofRequest(scheme), block, 512);

      assertThat(witness.replay(trie.root())).isEqualTo(trieOf(scheme, members).apply(block));
    }
  }

  @Property(tries = 100, seed = "2")
  void scansMergeTheSessionsOwnWrites(
      @ForAll Scheme scheme, @ForAll long seed, @ForAll boolean reversed) {
    RandomBlocks random = new RandomBlocks(scheme, seed);
    MemoryTrie trie = MemoryTrie.random(scheme, random, 40);
    NavigableMap<byte[], byte[]> block = random.block(20, 0.5);
    byte[][] bounds = random.bounds();
    ProofRequest reads =
        new ProofRequest(scheme).range(InclusiveRange.between(scheme, bounds[0], bounds[1]));
    StatelessSession session = trie.witness(reads, block, 512).verify(trie.root());
    write(session, block);
    trie.apply(block);

    List<Lookup.Present> scanned = new ArrayList<>();
    session.scan(bounds[0], bounds[1], reversed).forEachRemaining(scanned::add);

    if (reversed) {
      Collections.reverse(scanned);
    }
    assertThat(scanned).isEqualTo(trie.between(bounds[0], bounds[1]));
  }

  @ParameterizedTest
  @EnumSource
  void refusesWhatWasNotRecorded(Scheme scheme) {
    MemoryTrie trie = trieOf(scheme, 1, 3, 5, 7);
    NavigableMap<byte[], byte[]> block = MemoryTrie.newMap();
    block.put(key(scheme, 7), new byte[1]);
    ProofRequest reads =
        new ProofRequest(scheme).range(new InclusiveRange(key(scheme, 0), key(scheme, 3)));
    Witness witness = trie.witness(reads, block, 512);
    StatelessSession session = witness.verify(trie.root());

    Iterator<Lookup.Present> scan = session.scanPrefix(new byte[0], false);
    assertThat(List.of(scan.next(), scan.next())).isEqualTo(trie.between(null, key(scheme, 4)));
    assertThatThrownBy(scan::hasNext).isInstanceOf(NotCoveredException.class);
    assertThatThrownBy(session.scan(null, null, true)::hasNext)
        .isInstanceOf(NotCoveredException.class);
    for (int unread : new int[] {4, 5, 6, 7}) {
      assertThatThrownBy(() -> session.get(key(scheme, unread)))
          .isInstanceOf(NotCoveredException.class);
    }
    StatelessSession earlier = session.copy();
    session.put(key(scheme, 6), new byte[0]);
    assertThatThrownBy(session::newRoot).isInstanceOf(NotCoveredException.class);
    assertThat(earlier.newRoot()).isEqualTo(trie.root());
    assertRefused(() -> witness.replay(Root.EMPTY), Reason.ROOT_MISMATCH);
    assertRefused(() -> Proof.fromBytes(witness.toBytes()), Reason.MALFORMED);
  }

  @Test
  void aJamDeleteNeedsItsSiblingsKind() {
    MemoryTrie trie = trieOf(Scheme.JAM, 0, 1);
    NavigableMap<byte[], byte[]> block = MemoryTrie.newMap();
    block.put(key(Scheme.JAM, 0), new byte[0]);
    byte[] bytes = trie.witness(new ProofRequest(Scheme.JAM), block, 512).toBytes();
    bytes[bytes.length - 1] = 0; // The put becomes a delete.
    Witness witness = Witness.fromBytes(bytes);
    StatelessSession session = witness.verify(trie.root());
    session.delete(key(Scheme.JAM, 0));

    assertRefused(() -> witness.replay(trie.root()), Reason.UNPROVEN);
    assertThatThrownBy(session::newRoot).isInstanceOf(NotCoveredException.class);
  }

  @ParameterizedTest
  @EnumSource
  void aWriteBelowAHiddenNodeIsRefused(Scheme scheme) {
    MemoryTrie trie = trieOf(scheme, 0, 2, 3);
    NavigableMap<byte[], byte[]> block = MemoryTrie.newMap();
    block.put(key(scheme, 0), new byte[0]);
    byte[] bytes = trie.witness(new ProofRequest(scheme), block, 512).toBytes();
    bytes[bytes.length - 2] = 3; // The last byte of the written key.

    assertRefused(() -> Witness.fromBytes(bytes).replay(trie.root()), Reason.UNPROVEN);
  }

  private static void write(StatelessSession session, NavigableMap<byte[], byte[]> block) {
    block.forEach(
        (key, value) -> {
          if (value == null) {
            session.delete(key);
          } else {
            session.put(key, value);
          }
        });
  }
}
