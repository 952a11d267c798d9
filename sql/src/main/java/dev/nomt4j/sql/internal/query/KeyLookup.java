package dev.nomt4j.sql.internal.query;

import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Command;
import dev.nomt4j.sql.internal.parse.Expression;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.internal.work.ValueSizes;
import dev.nomt4j.sql.internal.work.WorkMeter;
import dev.nomt4j.sql.table.ColumnType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The direct path to a row: equalities on exactly the columns of the primary key. */
public final class KeyLookup {
  private final TableDef table;
  private final List<Expression.Constant> values;

  private KeyLookup(TableDef table, List<Expression.Constant> values) {
    this.table = table;
    this.values = values;
  }

  /** Returns null if the equalities are anything else. */
  public static @Nullable KeyLookup of(TableDef table, List<Command.Equality> equalities) {
    List<Expression.Constant> values = new ArrayList<>();
    for (IndexDef.Part part : table.primary().parts()) {
      equalities.stream()
          .filter(
              equality ->
                  table.position(equality.column().text()) == part.position()
                      && part.collation() == part.column().collation())
          .findFirst()
          .ifPresent(equality -> values.add(equality.value()));
    }
    boolean whole =
        !values.isEmpty()
            && values.size() == table.primary().parts().size()
            && values.size() == equalities.size();
    return whole ? new KeyLookup(table, values) : null;
  }

  /** Returns whether the values compare with the key without a conversion, which is Calcite's. */
  public boolean accepts(StatementContext context, @Nullable Object[] parameters) {
    for (int i = 0; i < values.size(); i++) {
      Object value = values.get(i).value(parameters);
      ColumnType type = table.primary().parts().get(i).column().type();
      if (value != null
          && !ColumnTypes.comparable(ColumnTypes.of(value).kind(), type.kind())
          && !(value instanceof String
              && type.equals(ColumnTypes.UUID)
              && Values.equivalent(value, type) != null)) {
        return false;
      }
    }
    return context.direct();
  }

  /** Reads the row, and charges what a planned lookup does. */
  public @Nullable Tuple find(
      WorkMeter work, TransactionState txState, @Nullable Object[] parameters) {
    List<@Nullable Object> key = new ArrayList<>(values.size());
    for (Expression.Constant value : values) {
      key.add(value.value(parameters));
    }
    byte[] encoded = table.primary().probeKey(key);
    if (encoded == null) {
      return null;
    }
    work.seek();
    Tuple row = txState.read(table).get(encoded);
    if (row != null) {
      work.row(ValueSizes.length(row.values()));
    }
    return row;
  }

  public String explain() {
    return "DirectLookup(table=[" + table + "], key=" + table.primaryKey() + ")";
  }
}
