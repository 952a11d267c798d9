package dev.nomt4j.sql.internal.plan.access;

import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.plan.analyze.CalciteTypes;
import dev.nomt4j.sql.internal.plan.analyze.Operators;
import dev.nomt4j.sql.internal.plan.analyze.QueryFeatures;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.table.ColumnType;
import dev.nomt4j.sql.table.ColumnType.Kind;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/** Finds what conditions on a table's fields demand of one column of a key. */
record KeyBoundFinder(IndexDef.Part part) {
  private static final Set<SqlKind> COMPARISONS =
      EnumSet.of(
          SqlKind.EQUALS,
          SqlKind.LESS_THAN,
          SqlKind.LESS_THAN_OR_EQUAL,
          SqlKind.GREATER_THAN,
          SqlKind.GREATER_THAN_OR_EQUAL);

  /** Returns null if the conditions leave the column free. */
  @Nullable KeyBound ofAll(List<RexNode> conjuncts) {
    List<KeyBound> bounds =
        Cursors.toList(Cursors.<RexNode, KeyBound>map(conjuncts.iterator(), this::of));
    return bounds.isEmpty() ? null : bounds.size() == 1 ? bounds.get(0) : new KeyBound.All(bounds);
  }

  private @Nullable KeyBound of(RexNode condition) {
    if (!(condition instanceof RexCall call)) {
      return null;
    }
    List<RexNode> operands = call.getOperands();
    if (call.isA(SqlKind.AND)) {
      return ofAll(operands);
    } else if (call.isA(SqlKind.OR)) {
      List<KeyBound> bounds =
          Cursors.toList(Cursors.<RexNode, KeyBound>map(operands.iterator(), this::of));
      return bounds.size() == operands.size() ? new KeyBound.Any(bounds) : null;
    } else if (call.isA(SqlKind.IS_NULL)) {
      return isColumn(operands.get(0)) ? new KeyBound.IsNull() : null;
    } else if (call.isA(COMPARISONS)) {
      KeyBound bound = comparison(call.getKind(), operands.get(0), operands.get(1));
      return bound != null
          ? bound
          : comparison(call.getKind().reverse(), operands.get(1), operands.get(0));
    }
    return null;
  }

  private @Nullable KeyBound comparison(SqlKind operator, RexNode column, RexNode other) {
    RexNode value = unfolded(other);
    if (value == null
        || !isKey(column)
        || RexUtil.containsInputRef(value)
        || !QueryFeatures.isRepeatable(value)) {
      return null;
    }
    ColumnType type = CalciteTypes.ours(value.getType());
    boolean fits =
        type == null
            ? RexUtil.isNullLiteral(value, true)
            : comparesExactly(part.column().type().kind(), type.kind());
    return fits ? new KeyBound.Comparison(operator, value) : null;
  }

  /** Returns whether an expression sorts and compares as this part of the key does. */
  boolean isKey(RexNode node) {
    RexNode column = unfolded(node);
    return column != null && isColumn(column);
  }

  /** Strips the fold of this part's collation. Returns null if another collation applies. */
  private @Nullable RexNode unfolded(RexNode node) {
    if (node instanceof RexCall call && call.getOperator().equals(Operators.FOLD)) {
      return Operators.text(call.getOperands().get(1)).equals(part.collation().name())
          ? call.getOperands().get(0)
          : null;
    }
    return part.collation().isBinary() ? node : null;
  }

  /** Looks through the casts that Calcite adds to compare, if they keep order and lose nothing. */
  private boolean isColumn(RexNode node) {
    if (node instanceof RexCall call && call.isA(SqlKind.CAST)) {
      RexNode operand = call.getOperands().get(0);
      ColumnType from = CalciteTypes.ours(operand.getType());
      ColumnType to = CalciteTypes.ours(call.getType());
      return from != null
          && to != null
          && (to.kind().compareTo(from.kind()) >= 0 || ColumnTypes.isTimestamp(to.kind()))
          && to.scale() >= (to.kind() == Kind.DOUBLE ? 0 : from.scale())
          && comparesExactly(from.kind(), to.kind())
          && isColumn(operand);
    }
    return node instanceof RexInputRef field && field.getIndex() == part.position();
  }

  /** Not so for BIGINT against DOUBLE, say, where many values of the column equal one probe. */
  private static boolean comparesExactly(Kind column, Kind value) {
    return ColumnTypes.comparable(column, value)
        || (column == Kind.DOUBLE && ColumnTypes.isExact(value))
        || (value == Kind.DOUBLE && column.javaClass() == Integer.class);
  }
}
