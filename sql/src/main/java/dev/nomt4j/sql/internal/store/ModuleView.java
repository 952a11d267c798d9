package dev.nomt4j.sql.internal.store;

import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.value.Keys;
import dev.nomt4j.sql.table.Row;
import dev.nomt4j.sql.table.TableView;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A module's view, with the fast paths that the built-in ones have. All rows are of the given
 * definition.
 */
public interface ModuleView extends TableView {
  /** Returns whether {@code scan} can read in an index's order, or the primary key's. */
  boolean keepsOrder(TableDef table, IndexDef index);

  /** Returns all rows, in the order that is fastest. */
  default Iterator<Row> scanAll(TableDef table) {
    return scan(table, Keys.ALL);
  }

  /**
   * Returns the primary key of the row with each of these values of a unique index, or null.
   *
   * @param keys sorted results of {@link IndexDef#valueKey}
   */
  default List<byte @Nullable []> probe(TableDef table, IndexDef index, List<byte[]> keys) {
    List<byte @Nullable []> found = new ArrayList<>();
    for (byte[] key : keys) {
      Iterator<Row> rows = scan(table, index, Keys.holding(key));
      found.add(rows.hasNext() ? rows.next().keyBytes() : null);
    }
    return found;
  }
}
