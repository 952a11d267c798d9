package dev.nomt4j.sql.internal.plan.scalar;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.SequenceDef;
import dev.nomt4j.sql.internal.catalog.StorageTier;
import dev.nomt4j.sql.internal.parse.TableName;
import dev.nomt4j.sql.internal.plan.analyze.Operators;
import dev.nomt4j.sql.internal.query.StatementContext;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Values;
import org.apache.calcite.sql.SqlOperator;

/** NEXTVAL, SETVAL and CURRVAL. They find their sequence by its name when they run. */
final class SequenceFunctions {
  private SequenceFunctions() {}

  static Functions.Body of(SqlOperator function) {
    return (run, in) -> {
      StatementContext context = run.context();
      SequenceDef sequence = find(run.txState().catalog(), (String) in[0]);
      boolean inRoot = context.deterministic() && context.reach() == StorageTier.STATE;
      if (function.equals(Operators.CURRVAL)) {
        return context.draws().current(run.txState(), sequence, inRoot);
      } else if (context.deterministic() && !inRoot) {
        throw SqlState.NOT_SUPPORTED.failure(
            "sequence "
                + sequence.name()
                + " is in the root, so only a deterministic statement can move it; the property deterministic=false allows any");
      }
      context.work().write(1, 0);
      return function.equals(Operators.SETVAL)
          ? context
              .draws()
              .set(
                  sequence,
                  (Long) Values.convert(in[1], ColumnTypes.BIGINT),
                  in.length < 3 || (Boolean) in[2])
          : context.draws().next(run.txState(), sequence);
    };
  }

  private static SequenceDef find(Catalog catalog, String text) {
    TableName name = TableName.parse(text);
    if (name != null && catalog.find(name) instanceof SequenceDef sequence) {
      return sequence;
    }
    throw SqlState.NO_SUCH_TABLE.failure("there is no sequence " + Values.describe(text));
  }
}
