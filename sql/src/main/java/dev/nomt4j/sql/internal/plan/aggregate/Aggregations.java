package dev.nomt4j.sql.internal.plan.aggregate;

import dev.nomt4j.sql.internal.plan.aggregate.Aggregation.Nature;
import dev.nomt4j.sql.internal.plan.analyze.CalciteTypes;
import dev.nomt4j.sql.internal.plan.operator.RowOrder;
import dev.nomt4j.sql.internal.plan.scalar.ScalarCompiler;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.table.ColumnType;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlJsonArrayAggAggFunction;
import org.apache.calcite.sql.fun.SqlJsonObjectAggAggFunction;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.ImmutableIntList;

/** Finds how a call of an aggregate function is computed. */
public final class Aggregations {
  private final SqlAggFunction function;
  private final SqlKind kind;
  private final ImmutableIntList arguments;
  private final RelDataType input;
  private final RelDataType resultType;

  private record Method(Nature nature, Accumulator.Factory factory) {}

  private Aggregations(
      SqlAggFunction function, List<Integer> arguments, RelDataType input, RelDataType resultType) {
    this.function = function;
    this.kind = function.getKind();
    this.arguments = ImmutableIntList.copyOf(arguments);
    this.input = input;
    this.resultType = resultType;
  }

  /** Returns a call for the groups of an aggregate. It is not GROUPING, which needs no rows. */
  public static Aggregation ofGroup(Aggregate aggregate, AggregateCall call) {
    if (call.distinctKeys != null) {
      throw SqlState.NOT_SUPPORTED.failure("WITHIN DISTINCT is not supported");
    } else if (call.getAggregation().getKind() == SqlKind.LITERAL_AGG) {
      return Aggregation.constant(ScalarCompiler.valueOf((RexLiteral) call.rexList.get(0)));
    }
    Aggregations finder =
        new Aggregations(
            call.getAggregation(),
            call.getArgList(),
            aggregate.getInput().getRowType(),
            call.getType());
    return finder.call(
        finder.methodInGroup(aggregate),
        call.filterArg,
        call.isDistinct(),
        RowOrder.of(call.collation));
  }

  /** Returns a call for the frames of a window. */
  public static Aggregation ofFrame(RexOver over, List<Integer> arguments, RelDataType input) {
    Aggregations finder = new Aggregations(over.getAggOperator(), arguments, input, over.getType());
    return finder.call(finder.method(), -1, over.isDistinct(), RowOrder.NONE);
  }

  /** Returns whether an aggregate's result can depend on the order of its input. */
  public static boolean observesOrder(Aggregate aggregate) {
    return aggregate.getAggCallList().stream()
        .filter(call -> !call.isDistinct() && !call.getArgList().isEmpty())
        .filter(call -> call.getAggregation().getKind() != SqlKind.GROUPING)
        .anyMatch(call -> ofGroup(aggregate, call).nature() != Nature.COMMUTATIVE);
  }

  private Aggregation call(Method method, int filter, boolean distinct, RowOrder order) {
    boolean keepsNulls =
        kind == SqlKind.SINGLE_VALUE
            || kind == SqlKind.JSON_ARRAYAGG
            || kind == SqlKind.JSON_OBJECTAGG;
    boolean repeatsMatter = kind != SqlKind.MIN && kind != SqlKind.MAX;
    return new Aggregation(
        method.factory,
        method.nature,
        arguments,
        !keepsNulls,
        filter,
        distinct && repeatsMatter,
        order);
  }

  /** Two means are taken otherwise in a group than in a frame, and stored roots depend on that. */
  private Method methodInGroup(Aggregate aggregate) {
    if (kind != SqlKind.AVG || type().kind() != ColumnType.Kind.DOUBLE) {
      return method();
    } else if (typeOf(0).getSqlTypeName() == SqlTypeName.BIGINT) {
      return sum(false);
    }
    boolean ofKey = Aggregate.isSimple(aggregate) && aggregate.getGroupSet().get(arguments.get(0));
    return ofKey && SqlTypeUtil.isApproximateNumeric(typeOf(0)) ? extreme(0, true) : method();
  }

  private Method method() {
    return switch (kind) {
      case COUNT, REGR_COUNT -> new Method(Nature.COMMUTATIVE, (work, memory) -> new Count());
      case SUM, SUM0, AVG -> sum(!SqlTypeUtil.isApproximateNumeric(typeOf(0)));
      case MIN -> extreme(0, false);
      case MAX, ANY_VALUE -> extreme(0, true);
      case ARG_MIN -> extreme(1, false);
      case ARG_MAX -> extreme(1, true);
      case VAR_POP, VAR_SAMP, STDDEV_POP, STDDEV_SAMP -> variance();
      case COVAR_POP, COVAR_SAMP -> covariance(0, 1);
      case REGR_SXX -> covariance(1, 1);
      case REGR_SYY -> covariance(0, 0);
      case BIT_AND, BIT_OR, BIT_XOR -> bitwise();
      case SINGLE_VALUE ->
          new Method(Nature.SEQUENTIAL, (work, memory) -> new SoleValue(arguments.get(0)));
      case LISTAGG -> joined();
      case COLLECT -> gathered((values, work) -> new ArrayList<>(values));
      case ARRAY_AGG ->
          gathered((values, work) -> values.isEmpty() ? null : new ArrayList<>(values));
      case FUSION -> gathered(Gathered::fusion);
      case INTERSECTION -> gathered(Gathered::intersection);
      case MODE -> gathered(Gathered::mode);
      default -> json();
    };
  }

  private RelDataType typeOf(int argument) {
    return input.getFieldList().get(arguments.get(argument)).getType();
  }

  private ColumnType type() {
    ColumnType type = CalciteTypes.ours(resultType);
    if (type == null) {
      throw SqlState.NOT_SUPPORTED.failure(name() + " of " + typeOf(0) + " is not supported");
    }
    return type;
  }

  private String name() {
    return function.getName().replace(Names.HIDDEN, "");
  }

  private Method sum(boolean exact) {
    ColumnType type = type();
    int field = arguments.get(0);
    return new Method(
        exact ? Nature.COMMUTATIVE : Nature.ROUNDING,
        (work, memory) -> new Sum(kind, field, exact, type));
  }

  private Method extreme(int keyArgument, boolean greatest) {
    int value = arguments.get(0);
    int key = arguments.get(keyArgument);
    return new Method(
        key == value ? Nature.COMMUTATIVE : Nature.ASSOCIATIVE,
        (work, memory) -> new Extreme(value, key, greatest, memory));
  }

  private Method variance() {
    ColumnType type = type();
    int field = arguments.get(0);
    return type.kind() == ColumnType.Kind.DECIMAL
        ? new Method(Nature.COMMUTATIVE, (work, memory) -> new DecimalVariance(kind, field, type))
        : covariance(0, 0);
  }

  private Method covariance(int x, int y) {
    return new Method(Nature.ROUNDING, (work, memory) -> new Covariance(kind, side(x), side(y)));
  }

  private Covariance.Side side(int argument) {
    return new Covariance.Side(arguments.get(argument), typeOf(argument));
  }

  private Method bitwise() {
    ColumnType type = type();
    int field = arguments.get(0);
    return new Method(Nature.COMMUTATIVE, (work, memory) -> new Bitwise(kind, field, type, memory));
  }

  private Method joined() {
    if (!SqlTypeUtil.isCharacter(typeOf(0))) {
      throw SqlState.NOT_SUPPORTED.failure("only text can be joined, not " + typeOf(0));
    }
    int field = arguments.get(0);
    int separator = arguments.size() > 1 ? arguments.get(1) : -1;
    return new Method(
        Nature.SEQUENTIAL, (work, memory) -> new Joined(field, separator, work, memory));
  }

  private Method gathered(Gathered.Finisher finisher) {
    return new Method(
        Nature.SEQUENTIAL, (work, memory) -> new Gathered(arguments, finisher, work, memory));
  }

  private Method json() {
    if (function instanceof SqlJsonArrayAggAggFunction array) {
      return gathered((values, work) -> Gathered.jsonArray(values, array.getNullClause()));
    } else if (function instanceof SqlJsonObjectAggAggFunction object) {
      return gathered((values, work) -> Gathered.jsonObject(values, object.getNullClause()));
    }
    throw SqlState.NOT_SUPPORTED.failure("the function " + name() + " is not supported here");
  }
}
