package dev.nomt4j.sql.internal.plan.aggregate;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.plan.analyze.CalciteTypes;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.table.ColumnType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/** SUM and AVG. Only the result must fit its type, and not the totals on the way to it. */
final class Sum implements Accumulator.Mergeable {
  private final int field;
  private final ColumnType type;
  private final SqlKind kind;
  private final Total total;
  private long count;

  /** Takes SUM, AVG, or SUM0, which gives 0 for no rows. */
  Sum(SqlKind kind, int field, boolean exact, ColumnType type) {
    this.kind = kind;
    this.field = field;
    this.type = type;
    this.total = new Total(exact);
  }

  @Override
  public void add(@Nullable Object[] row) {
    total.add((Number) requireNonNull(row[field]));
    count++;
  }

  @Override
  public void merge(Accumulator later) {
    total.merge(((Sum) later).total);
    count += ((Sum) later).count;
  }

  @Override
  public @Nullable Object result() {
    if (count == 0 && kind != SqlKind.SUM0) {
      return null;
    }
    return CalciteTypes.toCalcite(
        Values.cast(kind == SqlKind.AVG ? mean() : total.value(), type), type.kind());
  }

  private Object mean() {
    return type.kind() == ColumnType.Kind.DECIMAL
        ? total.decimal().divide(BigDecimal.valueOf(count), type.scale(), RoundingMode.DOWN)
        : (Object) (total.value().doubleValue() / (double) count);
  }
}
