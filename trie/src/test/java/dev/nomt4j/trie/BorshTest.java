package dev.nomt4j.trie;

import static dev.nomt4j.trie.ForgeryTest.assertRefused;
import static dev.nomt4j.trie.ProofTest.key;
import static dev.nomt4j.trie.ProofTest.trieOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.nomt4j.trie.InvalidProofException.Reason;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.update.MemoryTrie;
import dev.nomt4j.trie.internal.update.RandomBlocks;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class BorshTest {
  private static final Scheme SCHEME = Scheme.BLAKE3;

  @Property(tries = 60, seed = "1")
  void proofsSurviveBothForms(
      @ForAll boolean sha256, @ForAll long seed, @ForAll @IntRange(max = 100) int size) {
    Scheme scheme = sha256 ? Scheme.SHA256 : Scheme.BLAKE3;
    RandomBlocks random = new RandomBlocks(scheme, seed);
    MemoryTrie trie = MemoryTrie.random(scheme, random, size);
    List<KeyValue> claims = claims(trie, random.keys(1 + random.random.nextInt(20)));
    Proof many = trie.prove(claims.stream().map(KeyValue::key).toList());
    Proof one = trie.prove(List.of(claims.get(0).key()));
    byte[] multiProof = Borsh.toMultiProof(many);

    assertThat(Borsh.fromMultiProof(scheme, multiProof, claims)).isEqualTo(many);
    assertThat(Borsh.fromPathProof(scheme, Borsh.toPathProof(one), claims.get(0))).isEqualTo(one);
    Proof withSpareNodes = Borsh.fromMultiProof(scheme, multiProof, claims.subList(0, 1));
    assertThat(Borsh.toPathProof(withSpareNodes)).isEqualTo(Borsh.toPathProof(one));
  }

  /** Returns the truth about each key, once. */
  static List<KeyValue> claims(MemoryTrie trie, List<byte[]> keys) {
    return keys.stream().map(key -> new KeyValue(key, trie.state.get(key))).distinct().toList();
  }

  @Test
  void aTerminatorCarriesItsPosition() {
    MemoryTrie trie = trieOf(SCHEME, 0, 1);
    byte[] key = Arrays.copyOf(new byte[] {0x01, 0x7F}, 32);

    String hex = HexFormat.of().formatHex(Borsh.toPathProof(trie.prove(List.of(key))));

    // At depth 8 the last 2 bits are 01, so the node index is 2^2 - 2 + 1.
    assertThat(hex)
        .startsWith("01" + "01" + "00".repeat(31) + "0800" + "0300000000000000" + "08000000")
        .hasSize(2 * (47 + 8 * 32));
  }

  @Test
  void falseClaimsAreRefused() {
    MemoryTrie trie = trieOf(SCHEME, 0, 2);
    byte[] bytes = Borsh.toPathProof(trie.prove(List.of(key(SCHEME, 0))));

    for (KeyValue claim :
        List.of(
            new KeyValue(key(SCHEME, 0), null),
            new KeyValue(key(SCHEME, 0), new byte[1]),
            new KeyValue(key(SCHEME, 1), new byte[0]),
            new KeyValue(key(SCHEME, 2), null))) {
      assertRefused(
          () -> Borsh.fromPathProof(SCHEME, bytes, claim).verify(trie.root()), Reason.UNPROVEN);
    }
  }

  @Test
  void claimedCountsAreNotBelieved() {
    byte[] paths = HexFormat.of().parseHex("ffffffff");
    byte[] siblings = HexFormat.of().parseHex("00".repeat(65) + "ffffffff");
    KeyValue claim = new KeyValue(key(SCHEME, 1), null);

    assertRefused(() -> Borsh.fromMultiProof(SCHEME, paths, List.of(claim)), Reason.MALFORMED);
    assertRefused(() -> Borsh.fromPathProof(SCHEME, siblings, claim), Reason.MALFORMED);
  }

  @Test
  void whatNomtCannotExpressIsRefused() {
    MemoryTrie trie = trieOf(SCHEME, 0, 1);
    Proof jam = trieOf(Scheme.JAM, 0).prove(List.of(key(Scheme.JAM, 0)));
    Proof range = trie.prove(List.of(), InclusiveRange.all(SCHEME));
    Proof two = trie.prove(List.copyOf(trie.state.keySet()));

    assertThatIllegalArgumentException().isThrownBy(() -> Borsh.toPathProof(jam));
    assertThatIllegalArgumentException().isThrownBy(() -> Borsh.toMultiProof(range));
    assertThatIllegalArgumentException().isThrownBy(() -> Borsh.toPathProof(two));
  }
}
