package dev.nomt4j.cli.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Says what a file is that is not text, from its first bytes, and what to do with it. */
final class BinaryKinds {
  static final int PACKED_MAGIC_BYTES = 5;

  private static final int START_BYTES = 256;
  private static final int TELLING_CONTROLS = 4;
  private static final String CONTROLS_OF_TEXT = "\0\t\n\r\f\033";

  /** These may hold text as it is, which a reader could find and take for the file's own. */
  private static final Map<String, String> PACKED =
      Map.of(
          "PK\3\4", "a zip archive or a workbook: unpack it, or save it as CSV",
          "\320\317\21\340", "an Excel workbook: save it as CSV",
          "(\265/\375", "compressed with zstd: unpack it first",
          "\3757zXZ", "compressed with xz: unpack it first");

  private static final Map<String, String> OTHERS =
      Map.of(
          "SQLite format 3\0", "an SQLite database: give 'nomt sql' the output of sqlite3's .dump",
          "PGDMP", "an archive of pg_dump: give 'nomt sql' the output of pg_restore -f -",
          "PAR1\25", "a Parquet file: convert it to CSV",
          "\211NMTX", "an export: load it with 'nomt import'",
          "NMTP\1", "a proof: check it with 'nomt verify'",
          "NMTR\1", "a proof of rows: check it with 'nomt verify'");

  private static final Pattern WIDE_TEXT =
      Pattern.compile("(?s)(\377\376|\376\377|\0\0\376\377|([^\0]\0){4}|(\0[^\0]){4}).*");

  /** The first bytes, a character each. */
  private final StringBuilder start = new StringBuilder();

  static boolean isPacked(byte[] first) {
    return named(PACKED, new String(first, ISO_8859_1)) != null;
  }

  void see(byte[] bytes, int offset, int length) {
    int wanted = Math.min(length, START_BYTES - start.length());
    start.append(new String(bytes, offset, wanted, ISO_8859_1));
  }

  /** Starts again, with what the bytes so far unpack to. */
  void forget() {
    start.setLength(0);
  }

  /** Returns what follows "the file is", or null if it may be text. */
  @Nullable String describe() {
    String first = start.toString();
    String kind = named(PACKED, first);
    kind = kind == null ? named(OTHERS, first) : kind;
    if (kind != null || WIDE_TEXT.matcher(first).matches()) {
      return kind;
    }
    long controls =
        first.chars().filter(c -> c < ' ' && CONTROLS_OF_TEXT.indexOf(c) < 0).distinct().count();
    return controls >= TELLING_CONTROLS || first.contains("\0".repeat(8))
        ? "binary, and this command reads text: of JAM's test vectors, take the .json file"
        : null;
  }

  private static @Nullable String named(Map<String, String> kinds, String first) {
    return kinds.entrySet().stream()
        .filter(kind -> first.startsWith(kind.getKey()))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(null);
  }
}
