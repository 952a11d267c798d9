package dev.nomt4j.cli.input.state;

import static dev.nomt4j.cli.input.SavedForms.A;
import static dev.nomt4j.cli.input.SavedForms.B;
import static dev.nomt4j.cli.input.SavedForms.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.cli.input.SavedForms;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class StateFileTest {
  private static final List<String> STATE = List.of(A + "=0x2a", B + "=0x");

  @TempDir Path temp;

  @ParameterizedTest
  @MethodSource("dev.nomt4j.cli.input.SavedForms#savedForms")
  void readsTheSameHoweverItIsSaved(Function<String, byte[]> save) throws IOException {
    assertThat(read(save.apply(fill("key,value\n<B>,0x\n<A>,0x2a\n")))).isEqualTo(STATE);
    assertThat(read(save.apply(fill("<B>,0x\n<A>,0x2a\n")))).isEqualTo(STATE);
    String json = "{'keyvals': [\n{'key':'<B>','value':'0x'},\n{'value':'2a','key':'<A>'}]}\n";
    assertThat(read(save.apply(fill(json).replace('\'', '"')))).isEqualTo(STATE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<A>\t0x2a\n<B>\t0x",
        "<a>;2A\n<B>;",
        "\"<A>\",\"0x2a\"\n\"<B>\",\"\"",
        " <A> , 0X2A \n<B>, \"0x\" ",
        "<A>,0x2a,\n<B>,0x,\n,,\n,,",
        "KEY ; Value\n<A>;2a\n<B>;0x",
        "value,key\n2a,<A>\n0x,<B>",
        "value,account\n2a,<A>\n0x,<B>",
        "n,key,note,value\n1,<A>,\"a, b\",2a\n2,<B>,,0x",
        "account|balance\n<A>|2a\n<B>|0x",
        "State of \"main, 2025\n\nheight,12\nkey,value\n<A>,2a\n<B>,0x",
        "State export\nk,v\n<A>,2a\n<B>,0x",
        "sep=:\nkey:value\n<A>:2a\n<B>:0x",
        "<A>,2a\n<B>,0x\n<a>,0x2A"
      })
  void readsEverydayLayouts(String text) throws IOException {
    assertThat(read(utf8(fill(text)))).isEqualTo(STATE);
  }

  @Test
  void aCodePageDoesNotMatterInATitle() throws IOException {
    byte[] bytes = fill("État\nclé;valeur\n<A>;2a\n<B>;").getBytes(Charset.forName("windows-1252"));
    assertThat(read(bytes)).isEqualTo(STATE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <A>,01~<B>,1.2E+21           | 2 | a spreadsheet has rounded it
          1.2E+21,01~<B>,02            | 1 | a spreadsheet has rounded it
          <A>,01~~<B>,02~<a>,03        | 4 | has another value on line 1
          0x01,01~<B>,02               | 1 | is 1 byte, and keys of the blake3 scheme are 32
          oops,01~<B>,02               | 1 | the key 'oops' is not hex
          g<a>,zz~<B>,02               | 1 | is not hex: it has 'g'
          <A> 01~<B>,02                | 1 | the row has 1 field, not 2
          <A>,01~<B>                   | 2 | the row has 1 field, not 2
          <A>,01~<B>,1,234             | 2 | the row has 3 fields, not 2
          <A>,01~<B>,"02~              | 2 | a quote is opened and never closed
          <A>,01~<B>,"02"x             | 2 | text follows a closing quote
          <A>,01~key,value~<B>,02      | 1 | a key stands above the header on line 2
          key,value~<A>,01~Total,01    | 3 | the key 'Total' is not hex
          key,value,key~<A>,01,<B>     | 1 | two columns are named 'key'
          {"keyvals":[],~"stateroot":1}| 2 | unknown field 'stateroot'
          {"keyvals":[~{"key":"<A>"}]} | 2 | needs a 'key' and a 'value'
          {"keyvals":[],"state":{"keyvals":[]}} | 1 | more than one state
          """)
  void namesTheLineAndTheCause(String text, int line, String cause) {
    assertThatThrownBy(() -> read(utf8(fill(text).replace('~', '\n'))))
        .hasMessageStartingWith("f, line " + line + ": ")
        .hasMessageContaining(cause);
  }

  @Test
  void refusesTextWithNoKeys() {
    assertThatThrownBy(() -> read(utf8("hello\nworld\n"))).hasMessageContaining("found neither");
    assertThatThrownBy(() -> read(utf8("PK\3\4..."))).hasMessageContaining("save it as CSV");
  }

  @Test
  void aFlagSettlesARepeatedKey() throws IOException {
    byte[] text = utf8(fill("<A>,01\n<B>,02\n<A>,03\n<A>,04"));
    assertThat(read(text, DuplicatePolicy.FIRST)).containsExactly(A + "=0x01", B + "=0x02");
    assertThat(read(text, DuplicatePolicy.LAST)).containsExactly(A + "=0x04", B + "=0x02");
  }

  @Test
  void takesThePostStateOfATraceStep() throws IOException {
    String step =
        """
        {"pre_state": {"state_root": "<A>", "keyvals": [{"key": "<B>", "value": "0x01"}]},
         "block": {"header": {"keyvals": []}},
         "post_state": {"keyvals": [{"key": "<A>", "value": "0x02"}], "state_root": "<B>"}}
        """;
    try (StateFile state = new StateFile(SavedForms.file(utf8(fill(step)), List.of()), temp)) {
      state.read(SavedForms.DETECT, Scheme.BLAKE3, ValueSpelling.hex(notice -> {}));
      assertThat(state.stateRoot()).hasToString(B);
    }
    assertThat(read(utf8(fill(step)))).containsExactly(A + "=0x02");
  }

  private static String fill(String text) {
    return text.replace("<A>", A)
        .replace("<B>", B)
        .replace("<a>", A.substring(2).toUpperCase(Locale.ROOT));
  }

  private List<String> read(byte[] bytes) throws IOException {
    return read(bytes, DuplicatePolicy.ERROR);
  }

  private List<String> read(byte[] bytes, DuplicatePolicy duplicates) throws IOException {
    List<String> entries = new ArrayList<>();
    try (StateFile state = new StateFile(SavedForms.file(bytes, new ArrayList<>()), temp)) {
      state.read(SavedForms.DETECT, Scheme.BLAKE3, ValueSpelling.hex(notice -> {}));
      state.forEachInOrder(
          Scheme.BLAKE3, duplicates, (k, v) -> entries.add(Hex.format(k) + "=" + Hex.format(v)));
    }
    return entries;
  }
}
