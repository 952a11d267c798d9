package dev.nomt4j.cli.input.table;

import static dev.nomt4j.cli.input.BadInputException.quote;
import static java.util.stream.Collectors.joining;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.CodePage;
import dev.nomt4j.cli.input.CsvFile.Row;
import dev.nomt4j.cli.input.InputFile;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds a file's header among its first rows, by the names of a table's columns. */
final class HeaderSearch {
  private static final Pattern WORD_BREAKS = Pattern.compile("[\\s_-]");

  private final InputFile file;
  private final CodePage codePage;
  private final List<TargetColumn> table;
  private final List<String> ignored;

  HeaderSearch(InputFile file, CodePage codePage, List<TargetColumn> table, List<String> ignored) {
    this.file = file;
    this.codePage = codePage;
    this.table = table;
    this.ignored = ignored.stream().map(HeaderSearch::fold).toList();
  }

  /** Takes the first of the rows that name the most columns. */
  TableHeader find(List<Row> opening) {
    Row best = opening.get(0);
    long most = 0;
    for (Row row : opening) {
      long named = countNamed(row);
      if (named > most) {
        best = row;
        most = named;
      }
      if (most == table.size()) {
        break;
      }
    }
    if (most == 0) {
      throw file.error(
          best.line(),
          "found no header that names a column of the table (%s): add one, or use --no-header"
              .formatted(names(table)));
    }
    return match(best);
  }

  private long countNamed(Row row) {
    List<String> fields = new ArrayList<>();
    for (int i = 0; i < row.fields().size(); i++) {
      codePage.learn(row.text(i), name -> lookUp(name) != null || ignored.contains(fold(name)));
      fields.add(fold(codePage.asName(row.text(i))));
    }
    return table.stream().filter(column -> fields.contains(fold(column.name()))).count();
  }

  private TableHeader match(Row row) {
    SortedMap<Integer, TargetColumn> columns = new TreeMap<>();
    List<String> unknown = new ArrayList<>();
    for (int i = 0; i < row.width(); i++) {
      String name = codePage.asName(row.text(i));
      if (ignored.contains(fold(name))) {
        continue;
      }
      TargetColumn column = lookUp(name);
      if (column == null) {
        unknown.add(row.text(i));
      } else if (columns.containsValue(column)) {
        throw file.error(row.line(), "the header names " + quote(column.name()) + " twice");
      } else {
        columns.put(i, column);
      }
    }
    List<TargetColumn> missing = table.stream().filter(c -> !columns.containsValue(c)).toList();
    requireNoMisspelling(row, unknown, missing);
    List<TargetColumn> required = missing.stream().filter(TargetColumn::required).toList();
    if (!required.isEmpty() || columns.isEmpty()) {
      throw file.error(
          row.line(), "the header lacks " + names(required.isEmpty() ? missing : required));
    }
    if (!missing.isEmpty()) {
      file.notice("not in the file, and left to their defaults: " + names(missing));
    }
    return new TableHeader(row, row.width(), columns);
  }

  /** An unknown name is harmless only if it cannot have been meant for a column still unfilled. */
  private void requireNoMisspelling(Row row, List<String> unknown, List<TargetColumn> missing) {
    for (String name : unknown) {
      if (missing.isEmpty()) {
        file.notice(
            "the column " + quote(codePage.asName(name)) + " is not in the table, and is skipped");
        continue;
      }
      String spelt;
      try {
        spelt = codePage.read(name);
      } catch (BadInputException e) {
        throw file.error(row.line(), e.getMessage());
      }
      throw file.error(
          row.line(),
          "the table has no column %s, and the file lacks %s: rename it, or use --ignore-column"
              .formatted(quote(spelt), names(missing)));
    }
  }

  private @Nullable TargetColumn lookUp(String name) {
    List<UnaryOperator<String>> closestFirst =
        List.of(String::strip, text -> text.strip().toLowerCase(Locale.ROOT), HeaderSearch::fold);
    for (UnaryOperator<String> form : closestFirst) {
      List<TargetColumn> matches =
          table.stream().filter(c -> form.apply(c.name()).equals(form.apply(name))).toList();
      if (matches.size() == 1) {
        return matches.get(0);
      }
    }
    return null;
  }

  /** Makes "First Name", "first_name" and "FirstName" one name. */
  static String fold(String name) {
    String composed = Normalizer.normalize(name, Normalizer.Form.NFKC);
    return WORD_BREAKS.matcher(composed).replaceAll("").toLowerCase(Locale.ROOT);
  }

  private static String names(List<TargetColumn> columns) {
    return columns.stream().map(column -> quote(column.name())).collect(joining(", "));
  }
}
