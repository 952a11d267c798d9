package dev.nomt4j.trie;

import static dev.nomt4j.trie.ProofTest.key;
import static dev.nomt4j.trie.ProofTest.trieOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.trie.InvalidProofException.Reason;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.update.MemoryTrie;
import dev.nomt4j.trie.internal.update.PlainTrie;
import dev.nomt4j.trie.internal.update.RandomBlocks;
import dev.nomt4j.trie.internal.verify.ProofParts;
import dev.nomt4j.trie.internal.verify.ProofParts.Part;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ForgeryTest {
  @ParameterizedTest
  @EnumSource
  void aFlippedBitIsRefusedOrLeavesOnlyTrueClaims(Scheme scheme) {
    RandomBlocks random = new RandomBlocks(scheme, 1);
    MemoryTrie trie = MemoryTrie.random(scheme, random, 12);
    Root root = trie.root();
    InclusiveRange range = InclusiveRange.prefix(scheme, Arrays.copyOf(trie.state.lastKey(), 2));
    Proof proof = trie.prove(random.keys(3), range);
    ProofParts parts = ProofParts.of(proof);
    int claimsEnd = 8 + scheme.keyLength() * (parts.absentKeys().size() + 2);

    for (int bit = 0; bit < 8 * proof.sizeBytes(); bit++) {
      byte[] bytes = proof.toBytes();
      bytes[bit / 8] ^= (byte) (1 << bit % 8);
      if (DecoderFuzzer.isAccepted(() -> Proof.fromBytes(bytes), trie, root)) {
        assertThat(bit / 8).as("the place of a harmless flip").isLessThan(claimsEnd);
      }
    }
  }

  @Property(tries = 60, seed = "1")
  void rearrangedNodesAndClaimsNeverProveAFalsehood(@ForAll Scheme scheme, @ForAll long seed) {
    RandomBlocks random = new RandomBlocks(scheme, seed);
    MemoryTrie trie = MemoryTrie.random(scheme, random, 30);
    Root root = trie.root();
    ProofParts honest = randomProof(trie, random);
    ProofParts other = randomProof(trie, random);

    for (int attempt = 0; attempt < 100; attempt++) {
      int target = random.random.nextInt(3);
      ProofParts forged =
          new ProofParts(
              scheme,
              target == 0 ? edit(honest.absentKeys(), random.keys(3), random.random) : List.of(),
              target == 1 ? edit(honest.ranges(), other.ranges(), random.random) : honest.ranges(),
              target == 2 ? edit(honest.nodes(), other.nodes(), random.random) : honest.nodes());
      DecoderFuzzer.isAccepted(forged::toProof, trie, root);
    }
    assertThat(DecoderFuzzer.isAccepted(honest::toProof, trie, root)).isTrue();
  }

  private static ProofParts randomProof(MemoryTrie trie, RandomBlocks random) {
    byte[][] bounds = random.bounds();
    return ProofParts.of(
        trie.prove(random.keys(4), InclusiveRange.between(trie.scheme, bounds[0], bounds[1])));
  }

  /** Drops, adds, replaces or swaps one item. */
  private static <T> List<T> edit(List<T> items, List<T> spare, Random random) {
    List<T> edited = new ArrayList<>(items);
    int action = random.nextInt(4);
    int at = random.nextInt(Math.max(items.size(), 1));
    if (action == 0 && !items.isEmpty()) {
      Collections.swap(edited, at, random.nextInt(items.size()));
    } else if (action < 3 && !items.isEmpty()) {
      edited.remove(at);
    }
    if (action > 1 && !spare.isEmpty()) {
      edited.add(at, spare.get(random.nextInt(spare.size())));
    }
    return edited;
  }

  @ParameterizedTest
  @EnumSource
  void aProofOfOneKeyCannotShowAnyPresentKeyAbsent(Scheme scheme) {
    RandomBlocks random = new RandomBlocks(scheme, 2);
    MemoryTrie trie = MemoryTrie.random(scheme, random, 25);
    Root root = trie.root();
    for (byte[] proved : random.keys(15)) {
      List<Part> nodes = ProofParts.of(trie.prove(List.of(proved))).nodes();
      for (byte[] victim : trie.state.keySet()) {
        Proof forged = new ProofParts(scheme, List.of(victim), List.of(), nodes).toProof();
        assertRefused(() -> forged.verify(root), Reason.UNPROVEN);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aRangeCannotLeaveAKeyOut(Scheme scheme) {
    MemoryTrie trie = trieOf(scheme, 1, 2, 3, 4, 9);
    List<InclusiveRange> range = List.of(new InclusiveRange(key(scheme, 1), key(scheme, 9)));
    for (byte[] omitted : trie.state.keySet()) {
      List<byte[]> others = new ArrayList<>(trie.state.keySet());
      others.remove(omitted);
      List<Part> hidden = ProofParts.of(trie.prove(others)).nodes();
      List<Part> demoted =
          ProofParts.of(trie.prove(List.copyOf(trie.state.keySet()))).nodes().stream()
              .map(node -> demote(scheme, node, omitted))
              .toList();
      for (List<Part> nodes : List.of(hidden, demoted)) {
        Proof forged = new ProofParts(scheme, List.of(), range, nodes).toProof();
        assertRefused(() -> forged.verify(trie.root()), Reason.UNPROVEN);
      }
    }
  }

  /** Turns a key's entry into a neighbour with the same hash. */
  private static Part demote(Scheme scheme, Part node, byte[] key) {
    if (!(node instanceof ProofParts.Entry entry) || !Arrays.equals(entry.key(), key)) {
      return node;
    }
    return scheme == Scheme.JAM
        ? new ProofParts.ShortLeaf(key, entry.value())
        : new ProofParts.HashedLeaf(key, PlainTrie.hash(scheme, entry.value()));
  }

  @ParameterizedTest
  @EnumSource
  void anotherRootIsRefused(Scheme scheme) {
    MemoryTrie trie = trieOf(scheme, 1, 2);
    Proof proof = trie.prove(List.of(key(scheme, 1)));
    byte[] flipped = trie.root().toBytes();
    flipped[0] ^= (byte) 0x80;

    for (Root root : List.of(Root.EMPTY, Root.of(flipped), trieOf(scheme, 1, 3).root())) {
      assertRefused(() -> proof.verify(root), Reason.ROOT_MISMATCH);
    }
  }

  @Test
  void anEmptyLeftHalfOfJamCannotPassForAFullOne() {
    MemoryTrie trie = trieOf(Scheme.JAM, 2, 3);
    List<Part> nodes =
        new ArrayList<>(ProofParts.of(trie.prove(List.of(key(Scheme.JAM, 2)))).nodes());
    assertThat(nodes.get(0)).isEqualTo(new ProofParts.Chain("0".repeat(246) + "1"));
    nodes.set(0, new ProofParts.Chain("0".repeat(246)));
    nodes.add(1, new ProofParts.LeftHidden(Arrays.copyOf(new byte[] {(byte) 0x80}, 32)));

    assertRefused(
        new ProofParts(Scheme.JAM, List.of(), List.of(), nodes)::toProof, Reason.MALFORMED);
  }

  @Test
  void everyTruncationAndExtensionIsMalformed() {
    RandomBlocks random = new RandomBlocks(Scheme.JAM, 3);
    MemoryTrie trie = MemoryTrie.random(Scheme.JAM, random, 20);
    byte[] bytes =
        trie.prove(random.keys(4), InclusiveRange.prefix(Scheme.JAM, new byte[9])).toBytes();
    for (int length = 0; length < bytes.length + 3; length++) {
      byte[] cut = Arrays.copyOf(bytes, length);
      if (length != bytes.length) {
        assertRefused(() -> Proof.fromBytes(cut), Reason.MALFORMED);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0200000000, UNKNOWN_VERSION, version 2",
    "0103000000, MALFORMED, no scheme",
    "0100ffffff7f, MALFORMED, ends early",
    "010000ffffff7f, MALFORMED, ends early",
    "0100ffffffff0f, MALFORMED, too large",
    "010080000000, MALFORMED, padded",
    "010002KK0000, MALFORMED, do not ascend",
    "0100000006Kffffff7f, MALFORMED, ends early",
    "0100000001K, MALFORMED, empty subtree",
    "010000000200, MALFORMED, cannot stand here",
    "0100000005010006K00, MALFORMED, cannot stand here",
    "01000000050101, MALFORMED, stray",
    "0102000005f8K, MALFORMED, deeper",
    "010000000206K0006K00, MALFORMED, not on the path",
    "0100000008K00, MALFORMED, short leaf",
  })
  void namesWhatIsWrong(String afterMagic, Reason reason, String message) {
    byte[] bytes = HexFormat.of().parseHex("4e4d5450" + afterMagic.replace("K", "00".repeat(32)));

    assertRefused(() -> Proof.fromBytes(bytes), reason);
    assertThatThrownBy(() -> Proof.fromBytes(bytes)).hasMessageContaining(message);
  }

  @Test
  void endlessNestingAndOversizedInputAreRefused() {
    byte[] nested = new byte[1 << 20];
    Arrays.fill(nested, (byte) 2);
    System.arraycopy(HexFormat.of().parseHex("4e4d545001000000"), 0, nested, 0, 8);

    assertRefused(() -> Proof.fromBytes(nested), Reason.MALFORMED);
    assertRefused(() -> Proof.fromBytes(new byte[Proof.MAX_BYTES + 1]), Reason.TOO_LARGE);
  }

  static void assertRefused(ThrowingCallable action, Reason reason) {
    assertThatThrownBy(action)
        .isInstanceOfSatisfying(
            InvalidProofException.class, e -> assertThat(e.reason()).isEqualTo(reason));
  }
}
