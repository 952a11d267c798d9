package dev.nomt4j.sql.internal.plan.scalar;

import dev.nomt4j.sql.internal.plan.analyze.Spelling;
import dev.nomt4j.sql.internal.work.ValueSizes;
import dev.nomt4j.sql.table.ColumnType;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/**
 * The operations on multisets, which Calcite does in hash tables, and the casts of collections of
 * doubles. A result has its elements in the order in which they first appear.
 */
final class CollectionFunctions {
  private CollectionFunctions() {}

  static Functions.@Nullable Call find(RexCall call) {
    Functions.Call test = testOfRows(call);
    if (test != null) {
      return test;
    }
    BiFunction<List<?>, List<?>, Object> operation =
        switch (call.getOperator().getName()) {
          case "SUBMULTISET OF" -> (a, b) -> pick(a, b, false).isEmpty();
          case "NOT SUBMULTISET OF" -> (a, b) -> !pick(a, b, false).isEmpty();
          case "=", "<>" ->
              comparesMultisets(call)
                  ? (a, b) ->
                      (a.size() == b.size() && pick(a, b, false).isEmpty())
                          == call.isA(SqlKind.EQUALS)
                  : null;
          case "MULTISET UNION DISTINCT" ->
              (a, b) -> distinct(Stream.concat(a.stream(), b.stream()).toList());
          case "MULTISET INTERSECT DISTINCT" -> (a, b) -> pick(distinct(a), b, true);
          case "MULTISET INTERSECT ALL" -> (a, b) -> pick(a, b, true);
          case "MULTISET EXCEPT DISTINCT" -> (a, b) -> pick(distinct(a), b, false);
          case "MULTISET EXCEPT ALL" -> (a, b) -> pick(a, b, false);
          default -> null;
        };
    if (operation != null) {
      return new Functions.Call(
          call.getOperands(),
          (run, in) -> {
            if (!(in[0] instanceof List<?> a && in[1] instanceof List<?> b)) {
              return null;
            }
            run.context().work().build((long) ValueSizes.OBJECT_BYTES * (a.size() + b.size()));
            return operation.apply(a, b);
          });
    }
    UnaryOperator<Object> cast =
        call.isA(SqlKind.CAST) && call.getType().getComponentType() != null
            ? ofDoubles(call.getOperands().get(0).getType(), call.getType())
            : null;
    return cast == null
        ? null
        : new Functions.Call(
            call.getOperands(), (run, in) -> in[0] == null ? null : cast.apply(in[0]));
  }

  /**
   * Returns whether a call is an equality or an inequality of multisets, whose order does not
   * count.
   */
  static boolean comparesMultisets(RexCall call) {
    return (call.isA(SqlKind.EQUALS) || call.isA(SqlKind.NOT_EQUALS))
        && call.getOperands().stream()
            .allMatch(operand -> SqlTypeUtil.isMultiset(operand.getType()));
  }

  /** Calcite compares the rows in a multiset by their identity. */
  private static Functions.@Nullable Call testOfRows(RexCall call) {
    List<RexNode> operands = call.getOperands();
    RelDataType element =
        operands.isEmpty() ? null : operands.get(operands.size() - 1).getType().getComponentType();
    if (element == null || !element.isStruct()) {
      return null;
    }
    String name = call.getOperator().getName();
    return switch (name) {
      case "MEMBER OF" ->
          new Functions.Call(
              operands,
              (run, in) ->
                  in[1] instanceof List<?> rows
                      ? rows.stream().anyMatch(row -> ValueOrder.compare(row, in[0]) == 0)
                      : null);
      case "IS A SET", "IS NOT A SET" ->
          new Functions.Call(
              operands,
              (run, in) ->
                  in[0] instanceof List<?> rows
                      ? (distinct(rows).size() == rows.size()) == name.equals("IS A SET")
                      : null);
      default -> null;
    };
  }

  private static List<?> distinct(List<?> elements) {
    Set<@Nullable Object> seen = new TreeSet<>(ValueOrder::compare);
    return elements.stream().filter(seen::add).toList();
  }

  /**
   * Pairs each element with an equal one of the others, and keeps those that find one, or the rest.
   */
  private static List<?> pick(List<?> elements, List<?> others, boolean paired) {
    Map<@Nullable Object, Integer> unpaired = new TreeMap<>(ValueOrder::compare);
    others.forEach(other -> unpaired.merge(other, 1, Integer::sum));
    return elements.stream()
        .filter(element -> (unpaired.merge(element, -1, Integer::sum) >= 0) == paired)
        .toList();
  }

  /** Returns the cast from doubles to text or decimals, at any depth, or null if it is another. */
  private static @Nullable UnaryOperator<Object> ofDoubles(RelDataType from, RelDataType to) {
    if (from.getComponentType() != null && to.getComponentType() != null) {
      UnaryOperator<Object> cast = ofDoubles(from.getComponentType(), to.getComponentType());
      return cast == null
          ? null
          : list ->
              ((List<?>) list)
                  .stream().map(element -> element == null ? null : cast.apply(element)).toList();
    } else if (!SqlTypeUtil.isApproximateNumeric(from)) {
      return null;
    } else if (SqlTypeUtil.isDecimal(to)) {
      ColumnType type = new ColumnType(ColumnType.Kind.DECIMAL, to.getPrecision(), to.getScale());
      return real -> Arithmetic.cut((Number) real, to.getScale(), RoundingMode.DOWN, type);
    }
    return SqlTypeUtil.isCharacter(to) ? Spelling::of : null;
  }
}
