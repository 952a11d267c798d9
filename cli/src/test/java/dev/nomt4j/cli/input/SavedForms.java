package dev.nomt4j.cli.input;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Named.named;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Named;

/** Files in memory, and the ways in which any text file gets saved. */
public final class SavedForms {
  public static final String A = "0x" + "00".repeat(31) + "0a";
  public static final String B = "0x" + "ff".repeat(31) + "0b";

  public static final CsvDialect DETECT = new CsvDialect(null, null, 0);

  private SavedForms() {}

  static Stream<Named<Function<String, byte[]>>> savedForms() {
    return Stream.of(
        named("clean", SavedForms::utf8),
        named("byte-order mark", text -> utf8("\uFEFF" + text)),
        named("UTF-16LE", text -> ("\uFEFF" + text).getBytes(UTF_16LE)),
        named("UTF-16BE", text -> ("\uFEFF" + text).getBytes(UTF_16BE)),
        named("UTF-16 unmarked", text -> text.getBytes(UTF_16LE)),
        named("UTF-32", text -> ("\uFEFF" + text).getBytes(Charset.forName("UTF-32LE"))),
        named("CR LF", text -> utf8(text.replace("\n", "\r\n"))),
        named("CR", text -> utf8(text.replace("\n", "\r"))),
        named("no final newline", text -> utf8(text.stripTrailing())),
        named("blank lines", text -> utf8("\n" + text.replace("\n", "\n\n  \n"))),
        named("gzip", text -> gzip(utf8(text))),
        named("gzip of UTF-16", text -> gzip(("\uFEFF" + text).getBytes(UTF_16LE))));
  }

  public static byte[] utf8(String text) {
    return text.getBytes(UTF_8);
  }

  public static byte[] gzip(byte[] bytes) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  public static InputFile file(byte[] bytes, List<String> notices) throws IOException {
    return new InputFile("f", bytes.length, new ByteArrayInputStream(bytes), notices::add);
  }
}
