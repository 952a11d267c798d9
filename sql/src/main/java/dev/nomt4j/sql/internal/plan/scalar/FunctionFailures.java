package dev.nomt4j.sql.internal.plan.scalar;

import dev.nomt4j.sql.internal.plan.analyze.Spelling;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Values;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/**
 * Calcite's functions report a bad argument with whatever exception comes to hand. Its text would
 * mean nothing to a user, and differs between JDKs, so the error is worded from the call instead.
 */
final class FunctionFailures {
  private FunctionFailures() {}

  static SqlFailure explain(RexCall call, @Nullable Object[] arguments, Throwable thrown) {
    String name = call.getOperator().getName().toUpperCase(Locale.ROOT);
    String given =
        Stream.of(arguments)
            .map(
                value ->
                    Values.describe(
                        value == null || value instanceof String ? value : Spelling.of(value)))
            .collect(Collectors.joining(", "));
    if (thrown instanceof ArithmeticException) {
      return SqlState.OUT_OF_RANGE.failure(
          "the result of " + name + " is out of range, or undefined, for " + given, thrown);
    } else if (call.isA(SqlKind.CAST)) {
      return SqlState.BAD_CAST.failure(given + " cannot be converted to " + call.getType(), thrown);
    }
    return SqlState.BAD_DATA.failure(
        name + " cannot be applied to " + (given.isEmpty() ? "these arguments" : given), thrown);
  }
}
