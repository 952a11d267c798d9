package dev.nomt4j.sql.internal.query;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Command;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A query statement, which takes the direct path when it can. One thread uses it at a time. */
public final class QueryStatement {
  private final Command.Query query;
  private @Nullable Select select;
  private @Nullable Catalog resolvedIn;
  private @Nullable Direct direct;

  private record Direct(KeyLookup lookup, List<Integer> positions, List<ResultColumn> columns) {}

  public QueryStatement(Command.Query query) {
    this.query = query;
  }

  public Rows run(
      StatementContext context, TransactionState txState, @Nullable Object[] parameters) {
    Direct path = direct(context, txState, parameters);
    if (path == null) {
      return select().run(context, txState, parameters, List.of());
    }
    Tuple row = path.lookup.find(context.work(), txState, parameters);
    return new Rows(
        path.columns,
        row == null
            ? Collections.emptyIterator()
            : Collections.<@Nullable Object[]>singleton(row.values(path.positions).toArray())
                .iterator(),
        false);
  }

  public List<ResultColumn> describe(
      StatementContext context, TransactionState txState, @Nullable Object[] parameters) {
    Direct path = direct(context, txState, parameters);
    return path != null ? path.columns : select().plan(context, txState, parameters).columns();
  }

  public String explain(
      StatementContext context, TransactionState txState, @Nullable Object[] parameters) {
    Direct path = direct(context, txState, parameters);
    return path != null ? path.lookup.explain() : select().explain(context, txState, parameters);
  }

  private Select select() {
    if (select == null) {
      select = Select.of(query.tokens(), QueryPurpose.READ);
    }
    return select;
  }

  private @Nullable Direct direct(
      StatementContext context, TransactionState txState, @Nullable Object[] parameters) {
    if (resolvedIn != txState.catalog()) {
      resolvedIn = txState.catalog();
      direct = query.lookup() == null ? null : resolve(query.lookup(), txState.catalog());
    }
    return direct != null && direct.lookup.accepts(context, parameters) ? direct : null;
  }

  /** Leaves whatever is wrong to the planner, so that there is one source of errors. */
  private static @Nullable Direct resolve(Command.Lookup lookup, Catalog catalog) {
    if (!(catalog.find(lookup.table()) instanceof TableDef table)) {
      return null;
    }
    List<Integer> positions =
        lookup.columns().isEmpty()
            ? IntStream.range(0, table.columns().size()).boxed().toList()
            : lookup.columns().stream().map(column -> table.position(column.text())).toList();
    KeyLookup key = KeyLookup.of(table, lookup.equalities());
    if (key == null || positions.contains(-1)) {
      return null;
    }
    return new Direct(
        key,
        positions,
        positions.stream().map(position -> ResultColumn.of(table, position)).toList());
  }
}
