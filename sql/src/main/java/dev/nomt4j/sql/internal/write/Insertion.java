package dev.nomt4j.sql.internal.write;

import dev.nomt4j.sql.internal.catalog.RowDelta;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Command;
import dev.nomt4j.sql.internal.parse.Expression;
import dev.nomt4j.sql.internal.parse.Token;
import dev.nomt4j.sql.internal.query.QueryPurpose;
import dev.nomt4j.sql.internal.query.Select;
import dev.nomt4j.sql.internal.query.StatementContext;
import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An INSERT. Of VALUES, Calcite sees only the expressions that are not literals or parameters. */
final class Insertion implements Modification {
  /** More would risk the JVM's limit on the size of a generated method. */
  private static final int EXPRESSIONS_PER_QUERY = 40;

  private final TableDef table;
  private final Command.Insert command;
  private final List<Integer> positions;
  private final List<Integer> defaulted = new ArrayList<>();
  private final @Nullable Select query;
  private final @Nullable Upsert upsert;
  private final IdentityHashMap<List<Expression>, List<Select>> computedExpressions =
      new IdentityHashMap<>(2);

  Insertion(TableDef table, Command.Insert command) {
    this.table = table;
    this.command = command;
    boolean allDefault = !command.rows().isEmpty() && command.rows().get(0).isEmpty();
    this.positions =
        command.columns().isEmpty() && !allDefault
            ? IntStream.range(0, table.columns().size()).boxed().toList()
            : table.positions(command.columns());
    for (int i = 0; i < table.columns().size(); i++) {
      if (table.columns().get(i).defaultSql() != null && !positions.contains(i)) {
        defaulted.add(i);
      }
    }
    this.upsert =
        command.onConflict() == null
            ? null
            : new Upsert(table, command.head(), command.onConflict());
    boolean orderMatters = upsert != null || RowNumbering.isNeeded(table);
    this.query =
        command.query().isEmpty()
            ? null
            : Select.of(
                    command.query(), orderMatters ? QueryPurpose.ORDERED_WRITE : QueryPurpose.WRITE)
                .after(command.head().with());
  }

  @Override
  public Outcome run(WriteBatch batch, List<@Nullable Object[]> parameterSets) {
    List<Long> counts = new ArrayList<>(parameterSets.size());
    List<Tuple> inserted = new ArrayList<>();
    List<Tuple> written = upsert == null ? inserted : new ArrayList<>();
    List<@Nullable Object[]> waiting = new ArrayList<>();
    for (@Nullable Object[] parameters : parameterSets) {
      batch.context().work().poll();
      int before = waiting.size();
      resolve(batch, parameters, waiting);
      if (upsert != null) {
        counts.add(upsert.run(batch, waiting, parameters, inserted, written));
        waiting.clear();
      } else {
        counts.add((long) waiting.size() - before);
      }
      // Rows that a later set of parameters might read cannot wait for it.
      if (query != null || !computedExpressions.isEmpty()) {
        flush(batch, waiting, inserted);
      }
    }
    flush(batch, waiting, inserted);
    return new Outcome(counts, inserted, written, null);
  }

  private void flush(WriteBatch batch, List<@Nullable Object[]> waiting, List<Tuple> inserted) {
    RowNumbering numbering = new RowNumbering(batch, table);
    List<RowDelta> changes = new ArrayList<>(waiting.size());
    for (@Nullable Object[] values : waiting) {
      Tuple row = numbering.insert(values);
      inserted.add(row);
      changes.add(new RowDelta(null, row));
    }
    waiting.clear();
    batch.save(numbering);
    batch.apply(table, changes);
  }

  private void resolve(
      WriteBatch batch, @Nullable Object[] parameters, List<@Nullable Object[]> rows) {
    if (query == null) {
      command
          .rows()
          .forEach(expressions -> rows.add(fromExpressions(batch, expressions, parameters)));
      return;
    }
    Token place = command.query().get(0);
    StatementContext context =
        TableRules.admit(query, table, batch.context(), batch.txState(), parameters);
    checkWidth(query.plan(context, batch.txState(), parameters).columns().size(), place);
    positions.forEach(position -> Assignments.checkSettable(table, position, place));
    batch
        .run(query, table, parameters, List.of())
        .forEachRemaining(
            result -> {
              @Nullable Object[] values = withDefaults(batch);
              for (int i = 0; i < result.length; i++) {
                values[positions.get(i)] = table.convert(positions.get(i), result[i]);
              }
              batch.hold(values);
              rows.add(values);
            });
  }

  private void checkWidth(int values, Token place) {
    if (values != positions.size()) {
      throw place.failure(
          SqlState.INVALID,
          values + " values for " + positions.size() + " columns of " + table.name());
    }
  }

  private @Nullable Object[] withDefaults(WriteBatch batch) {
    @Nullable Object[] values = new Object[table.columns().size()];
    for (int position : defaulted) {
      values[position] = batch.defaultValue(table, position);
    }
    return values;
  }

  private @Nullable Object[] fromExpressions(
      WriteBatch batch, List<Expression> expressions, @Nullable Object[] parameters) {
    checkWidth(
        expressions.size(),
        expressions.isEmpty() ? command.head().table().name() : expressions.get(0).start());
    @Nullable Object[] values = withDefaults(batch);
    Iterator<@Nullable Object> computed = null;
    for (int i = 0; i < expressions.size(); i++) {
      Expression expression = expressions.get(i);
      int position = positions.get(i);
      try {
        if (expression instanceof Expression.Default) {
          values[position] = batch.defaultValue(table, position);
          continue;
        }
        Assignments.checkSettable(table, position, expression.start());
        if (expression instanceof Expression.Constant constant) {
          values[position] = table.convert(position, constant.value(parameters));
        } else {
          computed = computed != null ? computed : compute(batch, expressions, parameters);
          values[position] = table.convert(position, computed.next());
        }
      } catch (SqlFailure e) {
        throw expression.start().locate(e);
      }
    }
    return values;
  }

  private Iterator<@Nullable Object> compute(
      WriteBatch batch, List<Expression> expressions, @Nullable Object[] parameters) {
    List<Select> selects =
        computedExpressions.computeIfAbsent(
            expressions,
            absent -> {
              Iterator<List<Token>> computedTokens =
                  IntStream.range(0, expressions.size())
                      .filter(i -> expressions.get(i) instanceof Expression.Computed)
                      .mapToObj(
                          i ->
                              Assignments.forColumn(
                                  ((Expression.Computed) expressions.get(i)).tokens(),
                                  table.columns().get(positions.get(i))))
                      .iterator();
              return Cursors.toList(
                      Cursors.chunks(computedTokens, EXPRESSIONS_PER_QUERY, EXPRESSIONS_PER_QUERY))
                  .stream()
                  .map(chunk -> Select.ofValues(chunk).after(command.head().with()))
                  .toList();
            });
    List<@Nullable Object> values = new ArrayList<>();
    for (Select select : selects) {
      @Nullable Object[] result = batch.run(select, table, parameters, TableRules.ONE_ROW).next();
      values.addAll(Arrays.asList(result).subList(1, result.length));
    }
    batch.hold(values.toArray());
    return values.iterator();
  }

  @Override
  public String explain(
      StatementContext context, TransactionState txState, @Nullable Object[] parameters) {
    String source =
        query == null
            ? "DirectValues(rows=[" + command.rows().size() + "])"
            : query.explain(context, txState, parameters);
    return "Insert(table=[" + table + "])\n" + source.indent(2).stripTrailing();
  }
}
