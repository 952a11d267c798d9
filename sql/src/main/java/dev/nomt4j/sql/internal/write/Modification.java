package dev.nomt4j.sql.internal.write;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Command;
import dev.nomt4j.sql.internal.query.ResultColumn;
import dev.nomt4j.sql.internal.query.Rows;
import dev.nomt4j.sql.internal.query.StatementContext;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A statement that changes rows or sequences, bound to one definition of its table. One thread uses
 * it at a time.
 */
public sealed interface Modification permits Insertion, UpdateOrDelete, Returning, DrawingQuery {
  /**
   * What a run did.
   *
   * @param counts the rows written for each set of parameters, without those of cascades
   * @param written each of those rows as it now is or, if it was deleted, as it was
   * @param result the rows that the statement gives, if it gives any
   */
  record Outcome(
      List<Long> counts, List<Tuple> inserted, List<Tuple> written, @Nullable Rows result) {}

  static Modification of(Command command, Catalog catalog) {
    if (command instanceof Command.Query query) {
      return new DrawingQuery(query);
    }
    Command.Head head = ((Command.Write) command).head();
    TableDef table = catalog.table(head.table());
    Modification write =
        command instanceof Command.Change change
            ? new UpdateOrDelete(table, change)
            : new Insertion(table, (Command.Insert) command);
    return head.returning().isEmpty() ? write : new Returning(write, table, head);
  }

  Outcome run(WriteBatch batch, List<@Nullable Object[]> parameterSets);

  /** Returns the columns of the result, if there is one. */
  default List<ResultColumn> columns(
      StatementContext context, TransactionState txState, @Nullable Object[] parameters) {
    return List.of();
  }

  String explain(StatementContext context, TransactionState txState, @Nullable Object[] parameters);
}
