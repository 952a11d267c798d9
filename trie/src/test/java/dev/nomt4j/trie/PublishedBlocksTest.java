package dev.nomt4j.trie;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.nomt4j.trie.internal.prove.ProofRequest;
import dev.nomt4j.trie.internal.update.MemoryTrie;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableMap;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledIfSystemProperty(named = "nomt4j.testData", matches = ".+")
class PublishedBlocksTest {
  @ParameterizedTest
  @CsvSource({
    "JAM, jam/storage.jsonl",
    "JAM, jam/preimages.jsonl",
    "BLAKE3, nomt/add-remove.blake3.jsonl",
    "BLAKE3, edge/blake3.jsonl",
    "SHA256, edge/sha256.jsonl",
    "JAM, edge/jam.jsonl"
  })
  void everyBlockReplaysFromItsWitnessToItsRoot(Scheme scheme, String file) throws IOException {
    List<String> lines = Files.readAllLines(Path.of(System.getProperty("nomt4j.testData"), file));
    assertThat(lines).isNotEmpty();
    MemoryTrie trie = new MemoryTrie(scheme);
    Root old = Root.EMPTY;
    for (String line : lines) {
      NavigableMap<byte[], byte[]> block = MemoryTrie.newMap();
      Root published = parse(line, block);
      byte[] witness = trie.witness(new ProofRequest(scheme), block, 512).toBytes();

      assertThat(Witness.fromBytes(witness).replay(old)).isEqualTo(published);
      trie.apply(block);
      old = published;
    }
  }

  private static Root parse(String line, NavigableMap<byte[], byte[]> block) throws IOException {
    Root root = null;
    try (JsonParser json = new JsonFactory().createParser(line)) {
      for (JsonToken token = json.nextValue(); token != null; token = json.nextValue()) {
        if (token.isScalarValue() && json.currentName().equals("root")) {
          root = Root.parse(json.getText());
        } else if (token.isScalarValue()) {
          block.put(
              bytes(json.currentName()),
              token == JsonToken.VALUE_NULL ? null : bytes(json.getText()));
        }
      }
    }
    return root;
  }

  private static byte[] bytes(String hex) {
    return HexFormat.of().parseHex(hex.substring(2));
  }
}
