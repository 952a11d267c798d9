package dev.nomt4j.trie;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.prove.ProofRequest;
import dev.nomt4j.trie.internal.update.MemoryTrie;
import dev.nomt4j.trie.internal.update.RandomBlocks;
import dev.nomt4j.trie.internal.verify.ProofParts;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ProofTest {
  @Property(tries = 150, seed = "1")
  void provesTheKeysAskedForAndNoOthers(
      @ForAll Scheme scheme, @ForAll long seed, @ForAll @IntRange(max = 200) int size) {
    RandomBlocks random = new RandomBlocks(scheme, seed);
    MemoryTrie trie = MemoryTrie.random(scheme, random, size);
    TreeSet<byte[]> keys = new TreeSet<>(Arrays::compareUnsigned);
    List<byte[]> asked = random.keys((1 << random.random.nextInt(7)) - 1);
    keys.addAll(asked);

    Proof proof = trie.prove(asked);
    VerifiedProof verified = Proof.fromBytes(proof.toBytes()).verify(trie.root());

    assertThat(verified.keys()).isEqualTo(keys.stream().map(trie::truth).toList());
    for (byte[] key : random.keys(50)) {
      assertThat(verified.lookup(key))
          .isEqualTo(keys.contains(key) ? trie.truth(key) : new Lookup.NotCovered(key));
    }
    assertThat(ProofParts.of(proof).toProof()).isEqualTo(proof);
  }

  @Property(tries = 200, seed = "2")
  void provesRangesWithAnyBounds(
      @ForAll Scheme scheme, @ForAll long seed, @ForAll @IntRange(max = 200) int size) {
    RandomBlocks random = new RandomBlocks(scheme, seed);
    MemoryTrie trie = MemoryTrie.random(scheme, random, size);
    List<byte[][]> ranges = List.of(random.bounds(), random.bounds());
    ProofRequest request = new ProofRequest(scheme);
    ranges.forEach(bounds -> request.range(InclusiveRange.between(scheme, bounds[0], bounds[1])));
    List<byte[]> keys = random.keys(random.random.nextInt(20));
    keys.forEach(request::key);

    Proof proof = trie.prover(512).prove(request);
    VerifiedProof verified = proof.verify(trie.root());

    for (byte[][] bounds : ranges) {
      assertThat(verified.between(bounds[0], bounds[1]))
          .isEqualTo(trie.between(bounds[0], bounds[1]));
    }
    for (byte[] key : random.keys(50)) {
      boolean covered =
          keys.stream().anyMatch(other -> Arrays.equals(key, other))
              || ranges.stream().anyMatch(bounds -> isWithin(key, bounds));
      assertThat(verified.lookup(key))
          .isEqualTo(covered ? trie.truth(key) : new Lookup.NotCovered(key));
    }
    assertThat(trie.prover(2).prove(request)).isEqualTo(proof);
  }

  private static boolean isWithin(byte[] key, byte[][] bounds) {
    return (bounds[0] == null || Arrays.compareUnsigned(bounds[0], key) <= 0)
        && (bounds[1] == null || Arrays.compareUnsigned(key, bounds[1]) < 0);
  }

  @Property(tries = 60, seed = "3")
  void provesEverythingUnderAPrefix(@ForAll Scheme scheme, @ForAll long seed) {
    RandomBlocks random = new RandomBlocks(scheme, seed);
    MemoryTrie trie = MemoryTrie.random(scheme, random, 100);
    byte[] prefix = Arrays.copyOf(random.key(), 1 + random.random.nextInt(scheme.keyLength()));

    VerifiedProof verified =
        trie.prove(List.of(), InclusiveRange.prefix(scheme, prefix)).verify(trie.root());

    assertThat(verified.withPrefix(prefix))
        .isEqualTo(
            trie.between(null, null).stream()
                .filter(entry -> Arrays.equals(Arrays.copyOf(entry.key(), prefix.length), prefix))
                .toList());
    assertThatThrownBy(() -> verified.withPrefix(Arrays.copyOf(prefix, prefix.length - 1)))
        .isInstanceOf(NotCoveredException.class);
  }

  @ParameterizedTest
  @EnumSource
  void anEmptyValueIsNotAbsenceEvenAsANeighbour(Scheme scheme) {
    MemoryTrie trie = trieOf(scheme, 0, 2);

    VerifiedProof present = trie.prove(List.of(key(scheme, 2))).verify(trie.root());
    VerifiedProof absent = trie.prove(List.of(key(scheme, 3))).verify(trie.root());

    assertThat(present.get(key(scheme, 2))).isEmpty();
    assertThat(absent.get(key(scheme, 3))).isNull();
    assertThatThrownBy(() -> absent.get(key(scheme, 2))).isInstanceOf(NotCoveredException.class);
  }

  @ParameterizedTest
  @EnumSource
  void rangesEndExactlyAtTheirBounds(Scheme scheme) {
    MemoryTrie trie = trieOf(scheme, 0, 1, 2, 5, 6, 7, 8, 12);
    for (int from = 0; from < 14; from++) {
      for (int to = from; to < 14; to++) {
        byte[] low = key(scheme, from);
        byte[] high = key(scheme, to);
        VerifiedProof verified =
            trie.prove(List.of(), InclusiveRange.between(scheme, low, high)).verify(trie.root());

        assertThat(verified.between(low, high)).isEqualTo(trie.between(low, high));
        assertThat(verified.lookup(high)).isInstanceOf(Lookup.NotCovered.class);
        byte[] beyond = key(scheme, to + 1);
        assertThatThrownBy(() -> verified.between(low, beyond))
            .isInstanceOf(NotCoveredException.class);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aRunOfEmptySiblingsTakesABitEach(Scheme scheme) {
    MemoryTrie trie = trieOf(scheme, 0, 1);

    assertThat(trie.prove(List.of(key(scheme, 1))).sizeBytes()).isLessThan(110);
  }

  @ParameterizedTest
  @EnumSource
  void provesAStateLargerThanOneBatchOfHashes(Scheme scheme) {
    RandomBlocks random = new RandomBlocks(scheme, 4);
    MemoryTrie trie = MemoryTrie.random(scheme, random, 3000);

    Proof proof = trie.prove(random.keys(1000), InclusiveRange.all(scheme));

    assertThat(proof.verify(trie.root()).between(null, null)).isEqualTo(trie.between(null, null));
  }

  @Test
  void repeatedKeysAreProvedOnce() {
    RandomBlocks random = new RandomBlocks(Scheme.BLAKE3, 5);
    MemoryTrie trie = MemoryTrie.random(Scheme.BLAKE3, random, 50);
    List<byte[]> keys = random.keys(40);
    List<byte[]> repeats = IntStream.range(0, 80_000).mapToObj(i -> keys.get(i / 2000)).toList();

    assertThat(trie.prove(repeats)).isEqualTo(trie.prove(keys));
  }

  @Test
  void aRangePastTheLimitIsRefusedBeforeItsValuesAreRead() {
    MemoryTrie huge =
        new MemoryTrie(Scheme.BLAKE3) {
          @Override
          public void leaves(KeyList lows, KeyList highs, LeafSink sink) {
            for (int i = 0; i < 5; i++) {
              sink.accept(0, Arrays.copyOf(key(scheme, i), 64), 0, 64 << 20);
            }
          }
        };

    assertThatThrownBy(() -> huge.prove(List.of(), InclusiveRange.all(Scheme.BLAKE3)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("would pass the limit");
  }

  @Test
  void theEncodingIsAsDocumented() {
    MemoryTrie trie = new MemoryTrie(Scheme.BLAKE3);
    NavigableMap<byte[], byte[]> block = MemoryTrie.newMap();
    block.put(key(Scheme.BLAKE3, 1), new byte[] {1});
    block.put(Arrays.copyOf(new byte[] {0x40}, 32), new byte[0]);
    trie.apply(block);

    assertThat(HexFormat.of().formatHex(trie.prove(List.of(block.lastKey())).toBytes()))
        .isEqualTo(
            "4e4d5450"
                + "0100"
                + "0000"
                + "050100"
                + "03c6e25744545ddabdaf0a95201f8285e670ee9b3e0c1ced4a3006baafd1ac2fdf"
                + ("0640" + "00".repeat(31) + "00"));
  }

  @Test
  void aKeyOfTheWrongLengthIsRefusedWithBothLengths() {
    MemoryTrie trie = trieOf(Scheme.JAM, 1);
    VerifiedProof verified =
        trie.prove(List.of(), InclusiveRange.all(Scheme.JAM)).verify(trie.root());

    assertThatThrownBy(() -> verified.lookup(new byte[32]))
        .hasMessage("a jam key is 31 bytes, not 32");
    assertThatThrownBy(() -> trie.prove(List.of(new byte[32])))
        .hasMessage("a jam key is 31 bytes, not 32");
  }

  @Test
  void changingArraysAfterwardsChangesNothing() {
    MemoryTrie trie = trieOf(Scheme.SHA256, 1);
    byte[] absent = key(Scheme.SHA256, 0);
    byte[] bytes = trie.prove(List.of(absent, key(Scheme.SHA256, 1))).toBytes();
    Proof proof = Proof.fromBytes(bytes);
    VerifiedProof verified = proof.verify(trie.root());

    Arrays.fill(bytes, (byte) 9);
    Arrays.fill(proof.toBytes(), (byte) 9);
    verified.keys().forEach(lookup -> Arrays.fill(lookup.key(), (byte) 9));

    assertThat(verified.keys())
        .containsExactly(new Lookup.Absent(absent), trie.truth(key(Scheme.SHA256, 1)));
  }

  /** Returns a trie of empty values under keys that differ only in their last byte. */
  static MemoryTrie trieOf(Scheme scheme, int... lastBytes) {
    NavigableMap<byte[], byte[]> block = MemoryTrie.newMap();
    Arrays.stream(lastBytes).forEach(last -> block.put(key(scheme, last), new byte[0]));
    MemoryTrie trie = new MemoryTrie(scheme);
    trie.apply(block);
    return trie;
  }

  static byte[] key(Scheme scheme, int lastByte) {
    byte[] key = new byte[scheme.keyLength()];
    key[key.length - 1] = (byte) lastByte;
    return key;
  }
}
