package dev.nomt4j.trie;

import static dev.nomt4j.trie.ForgeryTest.assertRefused;
import static dev.nomt4j.trie.ProofTest.key;
import static dev.nomt4j.trie.ProofTest.trieOf;
import static dev.nomt4j.trie.internal.verify.ProofFormat.BRANCH;
import static dev.nomt4j.trie.internal.verify.ProofFormat.CHANGED;
import static dev.nomt4j.trie.internal.verify.ProofFormat.EMPTY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.nomt4j.trie.InvalidProofException.Reason;
import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.page.RowCache;
import dev.nomt4j.trie.internal.update.MemoryTrie;
import dev.nomt4j.trie.internal.update.PlainTrie;
import dev.nomt4j.trie.internal.update.RandomBlocks;
import dev.nomt4j.trie.internal.verify.ProofFormat;
import dev.nomt4j.trie.internal.verify.ProofOutput;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.SortedMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ChangeProofTest {
  private static final int ALLOWANCE_BYTES = 70 << 10;

  @Property(tries = 50, seed = "1")
  void chunksOfAnySizeGiveEachChangeOnce(
      @ForAll Scheme scheme,
      @ForAll long seed,
      @ForAll @IntRange(max = 150) int size,
      @ForAll @IntRange(max = 60) int writes,
      @ForAll @IntRange(min = 1, max = 8000) int maxBytes) {
    RandomBlocks random = new RandomBlocks(scheme, seed);
    MemoryTrie before = MemoryTrie.random(scheme, random, size);
    MemoryTrie after = before.after(random.block(writes, random.random.nextDouble()));
    byte[][] ends = {random.key(), random.key()};
    Arrays.sort(ends, Arrays::compareUnsigned);
    InclusiveRange range =
        seed % 2 == 0 ? InclusiveRange.all(scheme) : new InclusiveRange(ends[0], ends[1]);
    MemoryTrie otherwisePaged = withThreshold(40, before);

    ChangeVerifier verifier =
        new ChangeVerifier(scheme, before.root(), after.root(), range.first(), range.last());
    List<KeyValue> changes = new ArrayList<>();
    while (!verifier.isComplete()) {
      InclusiveRange rest = new InclusiveRange(verifier.nextKey(), range.last());
      ChangeProof proof = after.proveChanges(before, rest, maxBytes);
      assertThat(proof.sizeBytes()).isLessThanOrEqualTo(maxBytes + ALLOWANCE_BYTES);
      assertThat(after.proveChanges(otherwisePaged, rest, maxBytes)).isEqualTo(proof);
      List<KeyValue> accepted = verifier.accept(proof);
      assertThat(verifier.isComplete() || !accepted.isEmpty()).as("progress").isTrue();
      changes.addAll(accepted);
    }

    assertThat(changes).isEqualTo(after.changesSince(before, range));
    assertThatIllegalStateException().isThrownBy(verifier::nextKey);
  }

  @ParameterizedTest
  @EnumSource
  void theDeepestTriesStayWithinTheAllowance(Scheme scheme) {
    // Two combs with a leaf at every depth, all of which change, and the range between their tips.
    byte[] first = new byte[scheme.keyLength()];
    Arrays.fill(first, (byte) 0xFF);
    first[0] = 0x7F;
    byte[] last = key(scheme, 0);
    last[0] = (byte) 0x80;
    MemoryTrie before = new MemoryTrie(scheme).after(combs(1, first, last));
    MemoryTrie after = before.after(combs(2, first, last));

    ChangeProof proof = after.proveChanges(before, new InclusiveRange(first, last), 1000);

    assertThat(proof.sizeBytes()).isBetween(10_000, ALLOWANCE_BYTES);
    assertThat(new ChangeVerifier(scheme, before.root(), after.root(), first, last).accept(proof))
        .containsExactly(new KeyValue(first, new byte[] {2}));
  }

  private static SortedMap<byte[], byte[]> combs(int value, byte[]... tips) {
    SortedMap<byte[], byte[]> block = MemoryTrie.newMap();
    for (byte[] tip : tips) {
      block.put(tip, new byte[] {(byte) value});
      for (int bit = 1; bit < Byte.SIZE * tip.length; bit++) {
        byte[] tooth = tip.clone();
        Bits.set(tooth, bit, 1 - Bits.get(tip, bit));
        block.put(tooth, new byte[] {(byte) value});
      }
    }
    return block;
  }

  @Test
  void aProofOfAFewChangesReadsAndHoldsLittleOfTheState() {
    RandomBlocks random = new RandomBlocks(Scheme.BLAKE3, 1);
    SortedMap<byte[], byte[]> block = MemoryTrie.newMap();
    while (block.size() < 5000) {
      block.put(random.bytes(32), random.bytes(8));
    }
    MemoryTrie before = new MemoryTrie(Scheme.BLAKE3).after(block);
    MemoryTrie after = before.after(random.block(3, 0));
    after.leavesRead.set(0);

    ChangeProof proof = after.proveChanges(before, InclusiveRange.all(Scheme.BLAKE3), 1 << 20);

    assertThat(after.leavesRead.get()).isBetween(1, 60);
    assertThat(proof.sizeBytes()).isLessThan(2500);
  }

  @ParameterizedTest
  @EnumSource
  void aBadProofChangesNothing(Scheme scheme) {
    MemoryTrie before = trieOf(scheme, 1, 4, 8);
    MemoryTrie after = trieOf(scheme, 1, 5, 9);
    InclusiveRange all = InclusiveRange.all(scheme);
    ChangeVerifier verifier = new ChangeVerifier(scheme, before.root(), after.root());
    Scheme another = scheme == Scheme.JAM ? Scheme.BLAKE3 : Scheme.JAM;

    for (MemoryTrie omittedOrAdded : List.of(trieOf(scheme, 1, 5), trieOf(scheme, 1, 2, 5, 9))) {
      ChangeProof proof = omittedOrAdded.proveChanges(before, all, 1000);
      assertRefused(() -> verifier.accept(proof), Reason.ROOT_MISMATCH);
    }
    ChangeProof backwards = before.proveChanges(after, all, 1000);
    assertRefused(() -> verifier.accept(backwards), Reason.ROOT_MISMATCH);
    ChangeProof foreign =
        trieOf(another, 1).proveChanges(trieOf(another, 2), InclusiveRange.all(another), 1000);
    assertRefused(() -> verifier.accept(foreign), Reason.ROOT_MISMATCH);
    ChangeProof skipping = after.proveChanges(before, all.above(key(scheme, 4)), 1000);
    assertRefused(() -> verifier.accept(skipping), Reason.UNPROVEN);

    assertThat(verifier.accept(after.proveChanges(before, all, 1000)))
        .isEqualTo(after.changesSince(before, all));
  }

  @Property(tries = 30, seed = "2")
  void widenedToAHiddenChangeAProofIsRefusedOrTellsOfIt(@ForAll Scheme scheme, @ForAll long seed) {
    RandomBlocks random = new RandomBlocks(scheme, seed);
    MemoryTrie before = MemoryTrie.random(scheme, random, 12);
    MemoryTrie after = before.after(random.block(8, 0.4));
    InclusiveRange all = InclusiveRange.all(scheme);
    byte[] bytes = after.proveChanges(before, all, 1).toBytes();
    System.arraycopy(all.last(), 0, bytes, 6 + scheme.keyLength(), scheme.keyLength());
    ChangeVerifier verifier = new ChangeVerifier(scheme, before.root(), after.root());

    try {
      assertThat(verifier.accept(ChangeProof.fromBytes(bytes)))
          .isEqualTo(after.changesSince(before, all));
    } catch (InvalidProofException e) {
      assertThat(e.reason()).isEqualTo(Reason.UNPROVEN);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aProofThatHashesToBothRootsMayStillBeRefused(Scheme scheme) {
    byte[] key = key(scheme, 1);
    byte[] value = new byte[40];
    Root root = PlainTrie.root(scheme, single(key, value));
    Forgery unchanged = new Forgery(scheme).tag(CHANGED).neighbour(key, value).entry(key, value);
    Forgery valueLeftOut = new Forgery(scheme).tag(CHANGED).tag(EMPTY).neighbour(key, value);
    Forgery hiddenPut = new Forgery(scheme).tag(CHANGED).tag(EMPTY).hidden(root);
    Forgery hiddenDelete = new Forgery(scheme).tag(CHANGED).hidden(root).tag(EMPTY);
    Forgery honest = new Forgery(scheme).tag(CHANGED).tag(EMPTY).entry(key, value);

    assertRefused(() -> unchanged.verify(root, root), Reason.UNPROVEN);
    assertRefused(() -> valueLeftOut.verify(Root.EMPTY, root), Reason.UNPROVEN);
    assertRefused(() -> hiddenPut.verify(Root.EMPTY, root), Reason.UNPROVEN);
    assertRefused(() -> hiddenDelete.verify(root, Root.EMPTY), Reason.UNPROVEN);
    assertThat(honest.verify(Root.EMPTY, root)).containsExactly(new KeyValue(key, value));
  }

  @ParameterizedTest
  @EnumSource
  void aDeletedLeafCannotBeMovedOutOfTheRange(Scheme scheme) {
    byte[] key = new byte[scheme.keyLength()];
    byte[] value = new byte[40];
    Root root = PlainTrie.root(scheme, single(key, value));
    InclusiveRange left = InclusiveRange.prefix(scheme, new byte[1]);
    Forgery byHash =
        new Forgery(scheme, left).tag(BRANCH).tag(EMPTY).tag(CHANGED).hidden(root).tag(EMPTY);
    Forgery byKey = new Forgery(scheme, left).tag(BRANCH).tag(EMPTY).tag(CHANGED);
    byKey.neighbour(key, value).tag(EMPTY);

    assertRefused(() -> byHash.verify(root, Root.EMPTY), Reason.ROOT_MISMATCH);
    assertRefused(() -> byKey.verify(root, Root.EMPTY), Reason.MALFORMED);
  }

  @Test
  void bytesThatBreakTheFormatAreRefused() {
    Scheme scheme = Scheme.BLAKE3;
    InclusiveRange all = InclusiveRange.all(scheme);
    byte[] whole = trieOf(scheme, 1, 5).proveChanges(trieOf(scheme, 1, 4), all, 1000).toBytes();
    for (int length = 0; length <= whole.length + 1; length++) {
      byte[] bytes = Arrays.copyOf(whole, length);
      if (length != whole.length) {
        assertRefused(() -> ChangeProof.fromBytes(bytes), Reason.MALFORMED);
      }
    }
    Forgery bottomless = new Forgery(scheme);
    for (int i = 0; i < 100_000; i++) {
      bottomless.tag(BRANCH);
    }
    for (Forgery forgery :
        List.of(
            bottomless,
            new Forgery(scheme).entry(all.first(), new byte[0]),
            new Forgery(scheme).tag(CHANGED).entry(all.first(), new byte[0]).tag(EMPTY),
            new Forgery(scheme).tag(CHANGED).tag(CHANGED),
            new Forgery(scheme).hidden(Root.EMPTY),
            new Forgery(scheme, new InclusiveRange(all.last(), all.first())).tag(EMPTY))) {
      assertRefused(() -> ChangeProof.fromBytes(forgery.out.finish()), Reason.MALFORMED);
    }
    assertRefused(() -> Proof.fromBytes(whole), Reason.MALFORMED);
    whole[4]++;
    assertRefused(() -> ChangeProof.fromBytes(whole), Reason.UNKNOWN_VERSION);
  }

  private static NavigableMap<byte[], byte[]> single(byte[] key, byte[] value) {
    NavigableMap<byte[], byte[]> state = MemoryTrie.newMap();
    state.put(key, value);
    return state;
  }

  private static MemoryTrie withThreshold(int threshold, MemoryTrie trie) {
    return new MemoryTrie(trie.scheme, threshold, RowCache.NONE, Runnable::run, 512)
        .after(trie.state);
  }

  /** A change proof that is written node by node. */
  private static final class Forgery {
    final ProofOutput out = new ProofOutput(256);
    private final Scheme scheme;
    private final InclusiveRange range;

    Forgery(Scheme scheme) {
      this(scheme, InclusiveRange.all(scheme));
    }

    Forgery(Scheme scheme, InclusiveRange range) {
      this.scheme = scheme;
      this.range = range;
      out.start(ProofFormat.CHANGES_MAGIC, scheme);
      out.write(range.first());
      out.write(range.last());
    }

    Forgery tag(int tag) {
      out.u8(tag);
      return this;
    }

    Forgery hidden(Root hash) {
      tag(ProofFormat.HIDDEN).out.write(hash.toBytes());
      return this;
    }

    Forgery neighbour(byte[] key, byte[] value) {
      tag(ProofFormat.HASHED_LEAF).out.write(key);
      out.write(PlainTrie.hash(scheme, value));
      return this;
    }

    Forgery entry(byte[] key, byte[] value) {
      out.entry(key, value);
      return this;
    }

    List<KeyValue> verify(Root oldRoot, Root newRoot) {
      return new ChangeVerifier(scheme, oldRoot, newRoot, range.first(), range.last())
          .accept(ChangeProof.fromBytes(out.finish()));
    }
  }
}
