package dev.nomt4j.sql.internal.write;

import dev.nomt4j.sql.internal.catalog.CheckDef;
import dev.nomt4j.sql.internal.catalog.StorageTier;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Expression;
import dev.nomt4j.sql.internal.parse.Lexer;
import dev.nomt4j.sql.internal.parse.Token;
import dev.nomt4j.sql.internal.parse.Tokens;
import dev.nomt4j.sql.internal.query.Plan;
import dev.nomt4j.sql.internal.query.Select;
import dev.nomt4j.sql.internal.query.StatementContext;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A table's defaults and CHECK constraints, ready to run. One thread uses it at a time. */
public final class TableRules {
  static final List<@Nullable Object[]> ONE_ROW = Collections.singletonList(new Object[0]);
  static final @Nullable Object[] NO_PARAMETERS = {};

  private final TableDef table;
  private final @Nullable Select checks;
  private final Map<Integer, Object> defaults = new HashMap<>();

  public TableRules(TableDef table) {
    this.table = table;
    this.checks =
        table.checks().isEmpty()
            ? null
            : Select.fromRows(
                table.columns(),
                Token.of(Token.Type.NAME, table.name()),
                table.checks().stream().map(check -> Lexer.stored(check.condition())).toList(),
                List.of());
  }

  /** Refuses CHECK constraints that no longer suit their columns' types. */
  public void validate(StatementContext context, TransactionState txState) {
    if (checks != null) {
      checks.plan(context.within(table.tier()), txState, NO_PARAMETERS);
    }
  }

  /** Refuses a row that a CHECK is false for. */
  public void check(StatementContext context, TransactionState txState, List<Tuple> rows) {
    if (checks == null || rows.isEmpty()) {
      return;
    }
    Iterator<@Nullable Object[]> verdicts =
        checks
            .run(
                context.within(table.tier()),
                txState,
                NO_PARAMETERS,
                rows.stream().<@Nullable Object[]>map(Tuple::values).toList())
            .iterator();
    for (Tuple row : rows) {
      @Nullable Object[] verdict = verdicts.next();
      for (int i = 1; i < verdict.length; i++) {
        if (Boolean.FALSE.equals(verdict[i])) {
          CheckDef check = table.checks().get(i - 1);
          throw SqlState.CHECK.failure(
              "CHECK constraint "
                  + check.name()
                  + " of "
                  + table.name()
                  + " is violated: "
                  + check.condition()
                  + " is false for "
                  + row);
        }
      }
    }
  }

  /** Returns a column's default, converted. */
  public @Nullable Object defaultValue(
      StatementContext context, TransactionState txState, int position) {
    String sql = table.columns().get(position).defaultSql();
    if (sql == null) {
      return null;
    }
    Object source =
        defaults.computeIfAbsent(
            position,
            absent -> {
              List<Token> tokens = Lexer.stored(sql);
              return Expression.read(new Tokens(tokens)) instanceof Expression.Literal literal
                  ? literal
                  : Select.ofValues(List.of(tokens));
            });
    return table.convert(
        position,
        source instanceof Select select
            ? run(select, table, context, txState, NO_PARAMETERS, ONE_ROW).next()[1]
            : ((Expression.Literal) source).value());
  }

  /** Runs a query whose result is written to a table, unless that would make nodes disagree. */
  public static Iterator<@Nullable Object[]> run(
      Select select,
      TableDef table,
      StatementContext context,
      TransactionState txState,
      @Nullable Object[] parameters,
      List<@Nullable Object[]> rows) {
    return select
        .run(admit(select, table, context, txState, parameters), txState, parameters, rows)
        .iterator();
  }

  /**
   * Returns the context to run such a query in. For a table in the root, it sees no table outside
   * the root, so those decide neither whether it is refused nor in what words.
   */
  static StatementContext admit(
      Select select,
      TableDef table,
      StatementContext context,
      TransactionState txState,
      @Nullable Object[] parameters) {
    return table.tier() == StorageTier.STATE
        ? admit(select, table.name(), context, txState, parameters)
        : context;
  }

  /** The same, for a table or a sequence in the root that has this name. */
  static StatementContext admit(
      Select select,
      String written,
      StatementContext context,
      TransactionState txState,
      @Nullable Object[] parameters) {
    if (!context.deterministic()) {
      return context;
    }
    StatementContext inRoot = context.within(StorageTier.STATE);
    Plan plan;
    try {
      plan = select.plan(inRoot, txState, parameters);
    } catch (SqlFailure e) {
      if (e.state() == SqlState.NO_SUCH_TABLE) {
        throw SqlState.NO_SUCH_TABLE
            .failure(e.reason() + "; a deterministic write sees no local or memory table", e)
            .at(e.line(), e.column());
      }
      throw e;
    }
    if (plan.nondeterminism() != null) {
      throw SqlState.NOT_SUPPORTED.failure(
          "a write to "
              + written
              + " must be deterministic, but it uses "
              + plan.nondeterminism()
              + "; the property deterministic=false allows that");
    }
    return inRoot;
  }
}
