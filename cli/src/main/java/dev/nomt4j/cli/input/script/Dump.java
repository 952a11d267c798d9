package dev.nomt4j.cli.input.script;

import dev.nomt4j.cli.input.CsvFile.Row;
import dev.nomt4j.cli.input.RowSpool;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A whole dump, in the driver's SQL and in the order in which it can be run. The values of rows are
 * text, with bytes in hex after {@code \x}.
 */
public final class Dump implements Closeable {
  final List<Definition> beforeRows = new ArrayList<>();
  final List<Definition> afterRows = new ArrayList<>();
  final List<Definition> foreignKeys = new ArrayList<>();
  final List<String> remarks = new ArrayList<>();
  private final Set<String> passedOver = new LinkedHashSet<>();
  private final List<RowRun> runs = new ArrayList<>();
  private final RowSpool spool = new RowSpool();

  /** What is lost if a definition cannot be made. */
  public enum Need {
    /** A table. */
    DATA,
    /** What guards or changes later writes: a constraint, a trigger, or anything unknown. */
    RULE,
    /** A view or a plain index. */
    CONVENIENCE
  }

  /** A statement, with the line that it comes from and what a message calls it. */
  public record Definition(long line, String subject, String sql, Need need) {}

  /**
   * Rows of one table that follow each other.
   *
   * @param columns none if the rows have all the table's columns
   * @param end how many of the dump's rows there are up to the end of these
   */
  public record RowRun(long line, String table, List<String> columns, long end) {}

  void addRow(long line, String table, List<String> columns, List<@Nullable String> values) {
    spool.add(new Row(line, '\t', values));
    RowRun last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
    if (last != null && last.table().equals(table) && last.columns().equals(columns)) {
      runs.set(runs.size() - 1, new RowRun(last.line(), table, columns, spool.size()));
    } else {
      runs.add(new RowRun(line, table, columns, spool.size()));
    }
  }

  /** Notes something that holds no data and means nothing here. */
  void passOver(String what) {
    passedOver.add(what);
  }

  public List<Definition> beforeRows() {
    return beforeRows;
  }

  public List<RowRun> runs() {
    return runs;
  }

  /** Returns the rows of all the runs. */
  public RowSpool.Rereading rows() {
    return spool.reread();
  }

  /** Returns the foreign keys last, after the unique keys that they refer to. */
  public List<Definition> afterRows() {
    return Stream.concat(afterRows.stream(), foreignKeys.stream()).toList();
  }

  /** Returns what a user should know of where the result differs from the dump. */
  public List<String> notices() {
    List<String> notices = new ArrayList<>(remarks);
    if (!passedOver.isEmpty()) {
      notices.add("passed over: " + String.join(", ", passedOver));
    }
    return notices;
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }
}
