package dev.nomt4j.sql.internal.write;

import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Command;
import dev.nomt4j.sql.internal.query.QueryPurpose;
import dev.nomt4j.sql.internal.query.ResultColumn;
import dev.nomt4j.sql.internal.query.Rows;
import dev.nomt4j.sql.internal.query.Select;
import dev.nomt4j.sql.internal.query.StatementContext;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A query that moves a sequence. It is held to the rules of a write, and runs to its end at once.
 */
final class DrawingQuery implements Modification {
  private final Select select;

  DrawingQuery(Command.Query query) {
    this.select = Select.of(query.tokens(), QueryPurpose.DRAW);
  }

  @Override
  public Outcome run(WriteBatch batch, List<@Nullable Object[]> parameterSets) {
    @Nullable Object[] parameters = parameterSets.get(0);
    StatementContext context =
        TableRules.admit(select, "a sequence", batch.context(), batch.txState(), parameters);
    Rows rows = select.run(context, batch.txState(), parameters, List.of());
    List<@Nullable Object[]> kept = new ArrayList<>();
    rows.iterator()
        .forEachRemaining(
            row -> {
              batch.hold(row);
              kept.add(row);
            });
    return new Outcome(
        List.of(0L), List.of(), List.of(), new Rows(rows.columns(), kept.iterator(), false));
  }

  @Override
  public List<ResultColumn> columns(
      StatementContext context, TransactionState txState, @Nullable Object[] parameters) {
    return select.plan(context, txState, parameters).columns();
  }

  @Override
  public String explain(
      StatementContext context, TransactionState txState, @Nullable Object[] parameters) {
    return select.explain(context, txState, parameters);
  }
}
