package dev.nomt4j.cli.input.table;

import static dev.nomt4j.cli.input.BadInputException.quote;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.CopyText;
import dev.nomt4j.cli.input.CsvFile;
import dev.nomt4j.cli.input.CsvFile.Row;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.input.table.TableFile.Escapes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a backslash means between tabs: itself, as a spreadsheet writes it, or one of COPY's
 * escapes. A backslash that COPY would not write settles the first, and {@code \N} or a doubled one
 * settles the second. {@code C:\temp} alone settles nothing, and is kept as it is written, with a
 * message.
 */
final class Backslashes {
  private static final String REMEDY = "say which with --escapes copy or none";

  /** A doubled backslash at the start may be a Windows network path, unless hex follows. */
  private static final Pattern ONLY_COPY =
      Pattern.compile("(?s)\\\\N|\\\\\\\\x\\p{XDigit}*+|.+?\\\\\\\\.*");

  private final boolean stated;
  private final @Nullable Escapes meaning;
  private final InputFile file;
  private boolean takenLiterally;

  Backslashes(@Nullable Escapes given, CsvFile csv, Row header, InputFile file) {
    this.file = file;
    this.stated = given != null;
    this.meaning = stated ? given : header.delimiter() == '\t' ? detect(csv, header) : Escapes.NONE;
    if (!stated && areEscapes()) {
      file.notice("it is read as the text format of PostgreSQL's COPY (--escapes none does not)");
    }
  }

  private static @Nullable Escapes detect(CsvFile csv, Row header) {
    List<String> fields =
        csv.opening().stream()
            .filter(row -> row.delimiter() == '\t' && row.line() >= header.line())
            .flatMap(row -> IntStream.range(0, row.width()).mapToObj(row::text))
            .collect(Collectors.toCollection(ArrayList::new));
    // The last of these rows may be cut short inside an escape.
    if (!fields.isEmpty() && fields.get(fields.size() - 1).endsWith("\\")) {
      fields.remove(fields.size() - 1);
    }
    if (!fields.stream().allMatch(CopyText::couldHaveWritten)) {
      return Escapes.NONE;
    }
    // Other programs write \N too, and mean their quotes as quotes.
    boolean isCopy =
        !csv.hasQuotedField(header) && fields.stream().anyMatch(ONLY_COPY.asMatchPredicate());
    return isCopy ? Escapes.COPY : null;
  }

  boolean areEscapes() {
    return meaning == Escapes.COPY;
  }

  /** Returns the text of a field, or null for NULL. */
  @Nullable String read(String field, boolean isText, LaterFields later) {
    if (meaning == Escapes.NONE || takenLiterally) {
      return field;
    } else if (areEscapes()) {
      if (!stated && !CopyText.couldHaveWritten(field)) {
        throw new BadInputException(
            quote(field)
                + " has a backslash that COPY would not write, unlike the first rows: "
                + REMEDY);
      }
      return CopyText.unescape(field);
    } else if (!isText) {
      return field;
    }
    Predicate<String> literal = text -> takenLiterally = !CopyText.couldHaveWritten(text);
    if (!literal.test(field)) {
      later.lookUntil(literal);
    }
    if (!takenLiterally) {
      takenLiterally = true;
      file.notice(
          quote(field)
              + " is kept as it is, but its backslash is an escape if PostgreSQL's COPY wrote it: "
              + REMEDY);
    }
    return field;
  }
}
