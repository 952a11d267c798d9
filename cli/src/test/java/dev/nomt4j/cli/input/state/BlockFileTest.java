package dev.nomt4j.cli.input.state;

import static dev.nomt4j.cli.input.SavedForms.A;
import static dev.nomt4j.cli.input.SavedForms.B;
import static dev.nomt4j.cli.input.SavedForms.gzip;
import static dev.nomt4j.cli.input.SavedForms.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.trie.Scheme;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class BlockFileTest {
  private static final String EMPTY = "{\"changes\":{}}\n";

  @ParameterizedTest
  @MethodSource("dev.nomt4j.cli.input.SavedForms#savedForms")
  void readsTheSameHoweverItIsSaved(Function<String, byte[]> save) throws IOException {
    String text =
        """
        {"changes": {"%s": "0x2A", "%s": null}, "root": "%s"}
        {"changes": {"%s": ""}}
        """
            .formatted(A, B.toUpperCase(Locale.ROOT), B, A.substring(2));
    assertThat(read(new ByteArrayInputStream(save.apply(text))))
        .containsExactly(A + "=0x2a", B + "=null", "root " + B, A + "=0x", "root null");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {"changes":{},"rot":"<A>"}             | unknown field 'rot'
          {"changes":{},"root":null}             | 'root' must be a string, not null
          {"changes":{},"root":"0x00"}           | a root is 32 bytes, not 1
          {"changes":{},"changes":{}}            | the field 'changes' is repeated
          {"root":"<A>"}                         | the block has no 'changes'
          {"changes":{"<A>":"01","<a>":null}}    | is repeated in the block
          {"changes":{"0x01":"01"}}              | is 1 byte, and keys of the blake3 scheme are 32
          {"changes":{"<A>":42}}                 | a value must be a string, not 42
          {"changes":{"<A>":"0x1"}}              | odd number of hex digits
          {"changes":{"<A>":"0xzz"}}             | is not hex: it has 'z'
          {"changes":{"<A>":"01"                 | the JSON ends before its object does
          {"changes":{}} {"changes":{}}          | there is more after the end
          {"changes":{},}                        | malformed JSON at column 15
          [{"changes":{}}]                       | must be an object, not an array
          """)
  void namesTheLineAndTheCause(String line, String cause) {
    String bad = line.replace("<A>", A).replace("<a>", A.substring(2).toUpperCase(Locale.ROOT));
    assertThatThrownBy(
            () -> read(new ByteArrayInputStream(utf8(EMPTY + "\r\n" + bad + "\n" + EMPTY))))
        .hasMessageStartingWith("f, line 3: ")
        .hasMessageContaining(cause);
  }

  @Test
  void returnsABlockWithoutWaitingForTheNext() throws IOException {
    InputStream stalls =
        new InputStream() {
          @Override
          public int read() {
            throw new AssertionError("read past the first line");
          }
        };
    InputStream pipe = new SequenceInputStream(new ByteArrayInputStream(utf8(EMPTY)), stalls);
    BlockFile blocks =
        new BlockFile(new InputFile("f", -1, pipe, notice -> {}), ValueSpelling.hex(notice -> {}));
    assertThat(blocks.next(Scheme.BLAKE3, (key, value) -> {}).line()).isEqualTo(1);
  }

  @Test
  void readsEveryGzipMemberOfAPipe() throws IOException {
    byte[] member = gzip(utf8(EMPTY));
    InputStream pipe =
        new SequenceInputStream(new ByteArrayInputStream(member), new ByteArrayInputStream(member));
    assertThat(read(pipe)).hasSize(2);
    byte[] joined =
        ByteBuffer.allocate(3 * member.length).put(member).put(member).put(member).array();
    assertThat(read(new ByteArrayInputStream(joined))).hasSize(3);
  }

  @Test
  void refusesGzipThatIsCutShort() {
    byte[] packed = gzip(utf8(EMPTY));
    assertThatThrownBy(
            () -> read(new ByteArrayInputStream(Arrays.copyOf(packed, packed.length - 4))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("cut short");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 12, 40})
  void refusesGzipWhoseSecondMemberHasADamagedHeader(int keptBytes) {
    byte[] member = gzip(utf8(EMPTY));
    byte[] damaged = Arrays.copyOf(member, keptBytes);
    damaged[0] ^= 1;
    byte[] joined = ByteBuffer.allocate(member.length + keptBytes).put(member).put(damaged).array();

    assertThatThrownBy(() -> read(new ByteArrayInputStream(joined)))
        .hasMessageContaining("other bytes follow");
  }

  private static List<String> read(InputStream in) throws IOException {
    List<String> seen = new ArrayList<>();
    BlockFile blocks =
        new BlockFile(new InputFile("f", -1, in, seen::add), ValueSpelling.hex(notice -> {}));
    while (true) {
      BlockFile.Block block =
          blocks.next(
              Scheme.BLAKE3,
              (k, v) -> seen.add(Hex.format(k) + "=" + (v == null ? null : Hex.format(v))));
      if (block == null) {
        return seen;
      }
      seen.add("root " + block.root());
    }
  }
}
