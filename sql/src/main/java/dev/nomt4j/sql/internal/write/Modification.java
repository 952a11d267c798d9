package dev.nomt4j.sql.internal.write;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Command;
import dev.nomt4j.sql.internal.query.StatementContext;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An INSERT, UPDATE or DELETE, bound to one definition of its table. One thread uses it at a time.
 */
public sealed interface Modification permits Insertion, UpdateOrDelete {
  /**
   * What a run did.
   *
   * @param counts the rows written for each set of parameters, without those of cascades
   */
  record Outcome(List<Long> counts, List<Tuple> inserted) {}

  static Modification of(Command.Write command, Catalog catalog) {
    TableDef table = catalog.table(command.table());
    if (command instanceof Command.Update update) {
      return new UpdateOrDelete(
          table, update.alias(), new Assignments(table, update.assignments()), update.where());
    } else if (command instanceof Command.Delete delete) {
      return new UpdateOrDelete(table, delete.alias(), null, delete.where());
    }
    return new Insertion(table, (Command.Insert) command);
  }

  Outcome run(WriteBatch batch, List<@Nullable Object[]> parameterSets);

  String explain(StatementContext context, TransactionState txState, @Nullable Object[] parameters);
}
