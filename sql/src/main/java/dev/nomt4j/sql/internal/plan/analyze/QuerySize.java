package dev.nomt4j.sql.internal.plan.analyze;

import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.jspecify.annotations.Nullable;

/**
 * Counts a query with all that it repeats written out, and refuses it past the limits. A few tokens
 * can stand for any amount of planning: each view or WITH may read the last one twice, and COALESCE
 * is a CASE that has its operand twice.
 */
final class QuerySize {
  private static final int MAX_TERMS = 500_000;
  private static final int MAX_SOURCES = 20_000;
  private static final int MAX_JOINED = 256;
  private static final int MAX_GROUPING_SETS = 1 << 14;
  private static final Set<String> REPEAT_OPERANDS = Set.of("COALESCE", "IFNULL", "NULLIF");
  private static final Set<String> COMPARE_ALL_PAIRS = Set.of("GREATEST", "LEAST");

  private long terms;
  private int sources;
  private int subqueries;

  /** Refuses a query before Calcite's validator writes it out. */
  static void check(SqlNode query) {
    terms(query);
  }

  private static long terms(@Nullable SqlNode node) {
    List<? extends @Nullable SqlNode> parts =
        node instanceof SqlCall call
            ? call.getOperandList()
            : node instanceof SqlNodeList list ? list : List.of();
    if (node instanceof SqlSelect select && joined(select.getFrom()) > MAX_JOINED) {
      throw SqlState.TOO_COMPLEX.failure("a FROM joins at most " + MAX_JOINED + " tables");
    }
    if (node instanceof SqlSelect select && groupingSets(select.getGroup()) > MAX_GROUPING_SETS) {
      throw SqlState.TOO_COMPLEX.failure(
          "a GROUP BY has at most " + MAX_GROUPING_SETS + " grouping sets");
    }
    long sum = 1;
    for (int i = 0; i < parts.size(); i++) {
      sum += terms(parts.get(i)) * (node instanceof SqlCall call ? copies(call, i) : 1);
      checkTerms(sum);
    }
    return sum;
  }

  private static double groupingSets(@Nullable SqlNode keys) {
    List<SqlNode> parts =
        keys instanceof SqlCall call
            ? call.getOperandList()
            : keys instanceof SqlNodeList list ? list : List.of();
    return switch (keys == null ? SqlKind.OTHER : keys.getKind()) {
      case CUBE -> Math.scalb(1.0, parts.size());
      case ROLLUP -> parts.size() + 1;
      case GROUPING_SETS -> parts.stream().mapToDouble(QuerySize::groupingSets).sum();
      default ->
          keys instanceof SqlNodeList
                  || (keys != null && keys.isA(Set.of(SqlKind.ROW, SqlKind.GROUP_BY_DISTINCT)))
              ? parts.stream().mapToDouble(QuerySize::groupingSets).reduce(1, (a, b) -> a * b)
              : 1;
    };
  }

  private static int joined(@Nullable SqlNode from) {
    return from instanceof SqlJoin join ? joined(join.getLeft()) + joined(join.getRight()) : 1;
  }

  /** Returns how often an operand stands in what a call is rewritten to. */
  private static int copies(SqlCall call, int operand) {
    String name = Names.upperAscii(call.getOperator().getName());
    if (COMPARE_ALL_PAIRS.contains(name)) {
      return call.operandCount() + 1;
    } else if (operand == 0
        && call.operandCount() == 2
        && call.operand(1) instanceof SqlNodeList list) {
      return Math.max(1, list.size());
    } else if (call.getKind() == SqlKind.BETWEEN) {
      return name.contains(" SYMMETRIC") ? 4 : operand == 0 ? 2 : 1;
    }
    return REPEAT_OPERANDS.contains(name) && operand < call.operandCount() - 1 ? 2 : 1;
  }

  private static void checkTerms(long count) {
    if (count > MAX_TERMS) {
      throw SqlState.TOO_COMPLEX.failure(
          "a query has at most " + MAX_TERMS + " terms, with all that it repeats written out");
    }
  }

  void countTerm() {
    checkTerms(++terms);
  }

  void countSource() {
    if (++sources > MAX_SOURCES) {
      throw SqlState.TOO_COMPLEX.failure(
          "a query has at most "
              + MAX_SOURCES
              + " tables, aliases and joins, with its views and WITH written out");
    }
  }

  int nextSubquery() {
    return ++subqueries;
  }
}
