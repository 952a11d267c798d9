package dev.nomt4j.cli.input.table;

import static dev.nomt4j.cli.input.BadInputException.quote;

import dev.nomt4j.cli.input.BadInputException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** A primary key that is typed as arguments, in any of the spellings that a file may have. */
public final class RowKey {
  private RowKey() {}

  /** Returns a value for each column of the key. */
  public static List<Object> parse(List<TargetColumn> columns, List<String> texts) {
    if (texts.size() != columns.size()) {
      List<String> names = columns.stream().map(TargetColumn::name).toList();
      throw new BadInputException(
          names.isEmpty()
              ? "the table has no primary key"
              : "give one value for each column of the key (" + String.join(", ", names) + ")");
    }
    List<Object> values = new ArrayList<>();
    for (TargetColumn column : columns) {
      String text = texts.get(values.size());
      Object value =
          new FieldParser(column, Spellings.UNAMBIGUOUS, new DecimalMarks(','), LaterFields.NONE)
              .parse(text);
      if (value == null) {
        throw new BadInputException("a key cannot be NULL, as " + quote(text) + " is");
      }
      values.add(value);
    }
    return values;
  }

  /** Tells whether texts spell the key that has these values. */
  public static boolean spells(List<TargetColumn> columns, List<String> texts, List<Object> key) {
    return texts.size() == key.size()
        && (key.isEmpty() || Objects.deepEquals(normal(parse(columns, texts)), normal(key)));
  }

  private static Object[] normal(List<Object> values) {
    return values.stream()
        .map(v -> v instanceof Number ? new BigDecimal(v.toString()).stripTrailingZeros() : v)
        .toArray();
  }
}
