package dev.nomt4j.cli.output;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A JSON object for each row and line. A name that comes again gets a number: a, a_2. */
public final class JsonWriter implements RowWriter {
  private final List<ColumnHeading> headings;
  private final List<String> names = new ArrayList<>();
  private final Consumer<String> lines;

  public JsonWriter(List<ColumnHeading> headings, Consumer<String> lines) {
    this.headings = headings;
    this.lines = lines;
    Set<String> declared = new HashSet<>(headings.stream().map(ColumnHeading::name).toList());
    Set<String> used = new HashSet<>();
    for (ColumnHeading heading : headings) {
      String name = heading.name();
      for (int n = 2; used.contains(name) || (n > 2 && declared.contains(name)); n++) {
        name = heading.name() + "_" + n;
      }
      used.add(name);
      names.add(Printable.quoted(name));
    }
  }

  @Override
  public void row(List<@Nullable String> values) {
    StringJoiner line = new StringJoiner(",", "{", "}");
    for (int i = 0; i < values.size(); i++) {
      String value = values.get(i);
      line.add(names.get(i) + ":" + (value == null ? "null" : value(headings.get(i), value)));
    }
    lines.accept(line.toString());
  }

  private static String value(ColumnHeading heading, String value) {
    return switch (heading.kind()) {
      case BOOLEAN -> value.toLowerCase(Locale.ROOT);
      // JSON has no NaN and no Infinity.
      case NUMBER ->
          Character.isDigit(value.charAt(value.length() - 1)) ? value : Printable.quoted(value);
      case TEXT, DECIMAL -> Printable.quoted(value);
    };
  }
}
