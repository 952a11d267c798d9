package dev.nomt4j.cli.input.table;

import dev.nomt4j.cli.input.CsvFile;
import dev.nomt4j.cli.input.CsvFile.Row;
import dev.nomt4j.cli.input.RowSpool;
import java.io.Closeable;
import java.io.IOException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A file's rows, with a look at those to come. Only rows that have been looked at are kept. */
final class RowsAhead implements Closeable {
  private final CsvFile csv;
  private final RowSpool spool = new RowSpool();
  private final RowSpool.Rereading taken = spool.reread();

  RowsAhead(CsvFile csv) {
    this.csv = csv;
  }

  /** Returns the next row, or null at the end. */
  @Nullable Row next() {
    Row row = taken.next();
    return row == null ? csv.next() : row;
  }

  /** Shows the rows that {@link #next} has yet to return, until one is {@code enough}. */
  void lookUntil(Predicate<Row> enough) {
    RowSpool.Rereading kept = spool.reread();
    for (Row row = kept.next(); row != null; row = kept.next()) {
      if (kept.position() > taken.position() && enough.test(row)) {
        return;
      }
    }
    for (Row row = csv.next(); row != null; row = csv.next()) {
      spool.add(row);
      if (enough.test(row)) {
        return;
      }
    }
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }
}
