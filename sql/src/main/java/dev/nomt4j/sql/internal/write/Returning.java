package dev.nomt4j.sql.internal.write;

import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Command;
import dev.nomt4j.sql.internal.parse.Token;
import dev.nomt4j.sql.internal.query.ResultColumn;
import dev.nomt4j.sql.internal.query.Rows;
import dev.nomt4j.sql.internal.query.Select;
import dev.nomt4j.sql.internal.query.StatementContext;
import dev.nomt4j.sql.internal.value.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A write with RETURNING. Plain columns are taken from the rows, and need no plan. */
final class Returning implements Modification {
  private final Modification write;
  private final TableDef table;
  private final List<Item> items = new ArrayList<>();
  private final @Nullable Select computed;

  /** A column of the table, or else one of the computed values, which count from 1. */
  private record Item(String label, boolean stored, int position) {}

  Returning(Modification write, TableDef table, Command.Head head) {
    this.write = write;
    this.table = table;
    List<List<Token>> expressions = new ArrayList<>();
    for (Command.Output output : head.returning()) {
      List<Token> tokens = output.expression();
      Token last = tokens.get(tokens.size() - 1);
      boolean plain =
          tokens.size() == 1
              || (tokens.size() == 3
                  && tokens.get(1).is(".")
                  && Names.same(tokens.get(0).text(), head.alias().text()));
      String alias = output.alias() == null ? null : output.alias().text();
      if (plain && last.is("*")) {
        table
            .columns()
            .forEach(
                column -> items.add(new Item(column.name(), true, table.position(column.name()))));
      } else if (plain && last.isName() && table.position(last.text()) >= 0) {
        int position = table.position(last);
        items.add(
            new Item(alias != null ? alias : table.columns().get(position).name(), true, position));
      } else {
        expressions.add(tokens);
        items.add(
            new Item(
                alias != null ? alias : last.source().substring(tokens.get(0).start(), last.end()),
                false,
                expressions.size()));
      }
    }
    this.computed =
        expressions.isEmpty()
            ? null
            : Select.fromRows(table.columns(), head.alias(), expressions, List.of())
                .after(head.with());
  }

  @Override
  public Outcome run(WriteBatch batch, List<@Nullable Object[]> parameterSets) {
    List<Long> counts = new ArrayList<>();
    List<@Nullable Object[]> result = new ArrayList<>();
    for (@Nullable Object[] parameters : parameterSets) {
      TransactionState before = batch.txState();
      Outcome outcome = write.run(batch, Collections.singletonList(parameters));
      counts.addAll(outcome.counts());
      List<@Nullable Object[]> rows =
          outcome.written().stream().<@Nullable Object[]>map(Tuple::values).toList();
      Iterator<@Nullable Object[]> values =
          computed == null
              ? rows.iterator()
              : TableRules.run(computed, table, batch.context(), before, parameters, rows);
      for (@Nullable Object[] row : rows) {
        @Nullable Object[] more = values.next();
        @Nullable Object[] given =
            items.stream()
                .<@Nullable Object>map(item -> (item.stored ? row : more)[item.position])
                .toArray();
        batch.hold(given);
        result.add(given);
      }
    }
    return new Outcome(
        counts,
        List.of(),
        List.of(),
        new Rows(
            columns(batch.context(), batch.txState(), parameterSets.get(0)),
            result.iterator(),
            false));
  }

  @Override
  public List<ResultColumn> columns(
      StatementContext context, TransactionState txState, @Nullable Object[] parameters) {
    List<ResultColumn> planned =
        computed == null
            ? List.of()
            : computed
                .plan(
                    TableRules.admit(computed, table, context, txState, parameters),
                    txState,
                    parameters)
                .columns();
    return items.stream()
        .map(
            item -> {
              ResultColumn column =
                  item.stored ? ResultColumn.of(table, item.position) : planned.get(item.position);
              return new ResultColumn(
                  item.label, column.type(), column.nullable(), column.table(), column.origin());
            })
        .toList();
  }

  @Override
  public String explain(
      StatementContext context, TransactionState txState, @Nullable Object[] parameters) {
    return write.explain(context, txState, parameters);
  }
}
