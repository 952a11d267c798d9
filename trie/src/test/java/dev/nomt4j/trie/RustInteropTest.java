package dev.nomt4j.trie;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.nomt4j.trie.internal.update.MemoryTrie;
import dev.nomt4j.trie.internal.update.RandomBlocks;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs beside bench/nomt-rs's {@code interop} program, whose path the system property gives. */
@EnabledIfSystemProperty(named = "nomt4j.interop", matches = ".+")
class RustInteropTest {
  private static final HexFormat HEX = HexFormat.of();

  private Process peer;

  @AfterEach
  void stopPeer() throws InterruptedException {
    peer.destroyForcibly().waitFor();
  }

  @ParameterizedTest
  @EnumSource(names = {"BLAKE3", "SHA256"})
  void bothSidesAgreeOnRootsAndAcceptEachOthersProofs(Scheme scheme, @TempDir Path directory)
      throws IOException {
    String program = System.getProperty("nomt4j.interop");
    peer =
        new ProcessBuilder(program, scheme.toString(), directory.resolve("store").toString())
            .redirectErrorStream(true)
            .start();
    String greeting = String.valueOf(peer.inputReader().readLine());
    assumeFalse(greeting.startsWith("skipped"), greeting);
    assertThat(greeting).isEqualTo("ready");

    RandomBlocks random = new RandomBlocks(scheme, scheme.ordinal());
    MemoryTrie trie = new MemoryTrie(scheme);
    for (int height = 0; height < 30; height++) {
      NavigableMap<byte[], byte[]> block =
          random.block(Math.min(height * height, 200), height % 4 == 3 ? 0.9 : 0.1);
      assertThat(ask("commit", block.keySet().stream().map(key -> change(key, block.get(key)))))
          .isEqualTo(HEX.formatHex(trie.apply(block).toBytes()));
      List<KeyValue> claims = BorshTest.claims(trie, random.keys(1 + height));
      exchangeMultiProofs(trie, claims);
      for (KeyValue claim : claims) {
        exchangePathProofs(trie, claim);
      }
    }
    byte[] key = trie.state.firstKey();
    byte[] forged = Borsh.toPathProof(trie.prove(List.of(key)));
    forged[40] ^= 1;
    assertThat(ask("path", Stream.of(forged, key).map(HEX::formatHex)))
        .isEqualTo("refused: RootMismatch");
  }

  private void exchangePathProofs(MemoryTrie trie, KeyValue claim) throws IOException {
    byte[] ours = Borsh.toPathProof(trie.prove(List.of(claim.key())));
    String theirs = ask("path", Stream.of(ours, claim.key()).map(HEX::formatHex));

    assertThat(theirs).isEqualTo(HEX.formatHex(ours));
    assertThat(
            Borsh.fromPathProof(trie.scheme, HEX.parseHex(theirs), claim)
                .verify(trie.root())
                .keys())
        .containsExactly(trie.truth(claim.key()));
  }

  private void exchangeMultiProofs(MemoryTrie trie, List<KeyValue> claims) throws IOException {
    List<byte[]> keys = claims.stream().map(KeyValue::key).toList();
    byte[] ours = Borsh.toMultiProof(trie.prove(keys));
    String theirs = ask("multi", Stream.concat(Stream.of(ours), keys.stream()).map(HEX::formatHex));

    assertThat(theirs).isEqualTo(HEX.formatHex(ours));
    assertThat(
            Borsh.fromMultiProof(trie.scheme, HEX.parseHex(theirs), claims)
                .verify(trie.root())
                .keys())
        .containsExactlyInAnyOrderElementsOf(keys.stream().map(trie::truth).toList());
  }

  private static String change(byte[] key, byte[] value) {
    return HEX.formatHex(key) + (value == null ? "" : "=" + HEX.formatHex(value));
  }

  private String ask(String request, Stream<String> words) throws IOException {
    peer.outputWriter().write(words.collect(Collectors.joining(" ", request + " ", "\n")));
    peer.outputWriter().flush();
    return peer.inputReader().readLine();
  }
}
