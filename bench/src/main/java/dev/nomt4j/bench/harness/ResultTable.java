package dev.nomt4j.bench.harness;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Results as text: a column for each engine, and a line for each figure, under its JSON name. */
public final class ResultTable {
  private static final Set<String> NOTES = Set.of(Comparison.ROOT, Comparison.SKIPPED);

  private ResultTable() {}

  public static String format(List<Map<String, Object>> rows) {
    List<Map<String, Object>> measured =
        rows.stream().filter(row -> !row.containsKey(Comparison.SKIPPED)).toList();
    Set<String> names = new LinkedHashSet<>();
    measured.forEach(row -> names.addAll(row.keySet()));
    names.removeAll(NOTES);

    List<List<String>> columns = new ArrayList<>();
    columns.add(pad(List.copyOf(names), "%-"));
    for (Map<String, Object> row : measured) {
      columns.add(pad(names.stream().map(name -> cell(row.get(name))).toList(), "  %"));
    }
    StringBuilder text = new StringBuilder();
    for (int line = 0; line < names.size(); line++) {
      for (List<String> column : columns) {
        text.append(column.get(line));
      }
      text.append('\n');
    }
    for (Map<String, Object> row : rows) {
      row.forEach(
          (name, value) -> {
            if (NOTES.contains(name)) {
              text.append(row.get(Comparison.ENGINE) + " " + name + ": " + value + "\n");
            }
          });
    }
    return text.toString();
  }

  private static List<String> pad(List<String> cells, String formatStart) {
    int width = cells.stream().mapToInt(String::length).max().orElse(1);
    return cells.stream().map(cell -> String.format(formatStart + width + "s", cell)).toList();
  }

  private static String cell(@Nullable Object value) {
    if (value instanceof Long || value instanceof Integer) {
      return String.format(Locale.ROOT, "%,d", ((Number) value).longValue());
    }
    if (value instanceof Double fraction) {
      return BigDecimal.valueOf(fraction).toPlainString();
    }
    return value == null ? "-" : value.toString();
  }
}
