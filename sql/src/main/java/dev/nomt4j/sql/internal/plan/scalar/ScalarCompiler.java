package dev.nomt4j.sql.internal.plan.scalar;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.allocator.StoreException;
import dev.nomt4j.sql.internal.plan.analyze.CalciteTypes;
import dev.nomt4j.sql.internal.plan.analyze.Operators;
import dev.nomt4j.sql.internal.plan.analyze.QueryFeatures;
import dev.nomt4j.sql.internal.plan.analyze.Subquery;
import dev.nomt4j.sql.internal.value.Collations;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.table.ColumnType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** Turns the expressions of one plan into {@link Scalar}s. It takes any but a window function. */
public final class ScalarCompiler {
  private final RexBuilder rex;
  private final Functions functions;
  private final Function<RelNode, Subplan> planner;
  private final Map<Integer, SubqueryCall> subqueries = new HashMap<>();

  /** The random calls of the expression that is being compiled. */
  private Map<RexCall, PerRun> draws = new LinkedHashMap<>();

  /** A value that is the same for every row of every run. */
  private record Literal(@Nullable Object value) implements Scalar {
    @Override
    public @Nullable Object eval(Context run, @Nullable Object[] row) {
      return value;
    }
  }

  /** A value that is worked out when a run first needs it, and is then kept. */
  private static final class PerRun implements Scalar {
    private final Scalar source;

    PerRun(Scalar source) {
      this.source = source;
    }

    @Override
    public @Nullable Object eval(Context run, @Nullable Object[] row) {
      Object value = run.memo().get(this);
      if (value == null && !run.memo().containsKey(this)) {
        value = source.eval(run, row);
        run.memo().put(this, value);
      }
      return value;
    }
  }

  /** A random value, which is kept for one evaluation only, and so is no constant. */
  private record Draw(PerRun kept) implements Scalar {
    @Override
    public @Nullable Object eval(Context run, @Nullable Object[] row) {
      return kept.eval(run, row);
    }
  }

  public ScalarCompiler(RexBuilder rex, Collations collations, Function<RelNode, Subplan> planner) {
    this.rex = rex;
    this.functions = new Functions(collations);
    this.planner = planner;
  }

  public Scalar compile(RexNode expression) {
    return withDraws(() -> node(expression));
  }

  /** Compiles a filter, in which a conjunct is evaluated only if those before it are true. */
  public Scalar condition(RexNode condition) {
    List<RexNode> conjuncts = RelOptUtil.conjunctions(condition);
    return conjuncts.size() == 1
        ? compile(conjuncts.get(0))
        : withDraws(() -> Logic.allTrue(nodes(conjuncts)));
  }

  /** BETWEEN and its like repeat their operand, which must not draw another random number. */
  private Scalar withDraws(Supplier<Scalar> compilation) {
    Map<RexCall, PerRun> outer = draws;
    draws = new LinkedHashMap<>();
    Scalar scalar = compilation.get();
    List<PerRun> own = List.copyOf(draws.values());
    draws = outer;
    return own.isEmpty()
        ? scalar
        : (run, row) -> {
          own.forEach(run.memo()::remove);
          return scalar.eval(run, row);
        };
  }

  private Scalar[] nodes(List<RexNode> expressions) {
    Scalar[] scalars = new Scalar[expressions.size()];
    for (int i = 0; i < scalars.length; i++) {
      scalars[i] = node(expressions.get(i));
    }
    return scalars;
  }

  private Scalar node(RexNode node) {
    if (node instanceof RexInputRef field) {
      int index = field.getIndex();
      return (run, row) -> row[index];
    } else if (node instanceof RexLiteral literal) {
      return new Literal(valueOf(literal));
    } else if (node instanceof RexFieldAccess access) {
      return field(access.getReferenceExpr(), access.getField().getIndex());
    } else if (node instanceof RexCall call && !(node instanceof RexOver)) {
      return call(call);
    }
    throw SqlState.NOT_SUPPORTED.failure(
        node instanceof RexOver
            ? "a window function cannot stand here"
            : "a parameter cannot stand here");
  }

  /** Returns a literal's value, in Calcite's form. */
  public static @Nullable Object valueOf(RexLiteral literal) {
    RelDataType type = literal.getType();
    if (literal.isNull()) {
      return null;
    } else if (SqlTypeUtil.isInterval(type)) {
      return SqlTypeName.YEAR_INTERVAL_TYPES.contains(type.getSqlTypeName())
          ? literal.getValueAs(Integer.class)
          : (Object) literal.getValueAs(Long.class);
    }
    return switch (type.getSqlTypeName()) {
      case TINYINT -> literal.getValueAs(Byte.class);
      case SMALLINT -> literal.getValueAs(Short.class);
      case INTEGER, DATE, TIME, TIME_WITH_LOCAL_TIME_ZONE, TIME_TZ ->
          literal.getValueAs(Integer.class);
      case BIGINT, TIMESTAMP, TIMESTAMP_WITH_LOCAL_TIME_ZONE, TIMESTAMP_TZ ->
          literal.getValueAs(Long.class);
      case DOUBLE, FLOAT, REAL -> literal.getValueAs(Double.class);
      case DECIMAL ->
          requireNonNull(literal.getValueAs(BigDecimal.class))
              .setScale(type.getScale(), RoundingMode.HALF_UP);
      case CHAR, VARCHAR -> literal.getValueAs(String.class);
      default -> literal.getValue();
    };
  }

  private Scalar field(RexNode of, int index) {
    if (of instanceof RexCorrelVariable outer) {
      return (run, row) -> run.outerRow(outer.id)[index];
    }
    Scalar whole = node(of);
    return (run, row) -> {
      Object value = whole.eval(run, row);
      return value instanceof Object[] fields
          ? fields[index]
          : value instanceof List<?> fields ? fields.get(index) : value;
    };
  }

  private Scalar call(RexCall call) {
    SqlOperator operator = call.getOperator();
    List<RexNode> operands = call.getOperands();
    if (operator instanceof Subquery query) {
      if (!subqueries.containsKey(query.id)) {
        subqueries.put(query.id, new SubqueryCall(query, call.getType(), planner.apply(query.rel)));
      }
      return subqueries.get(query.id).on(nodes(operands));
    } else if (operator.equals(Operators.OUTER)) {
      return SubqueryCall.outerValue(
          RexLiteral.intValue(operands.get(0)), RexLiteral.intValue(operands.get(1)));
    } else if (operator.equals(Operators.PARAMETER)) {
      int index = RexLiteral.intValue(operands.get(0));
      ColumnType.Kind kind = Operators.declaredType(call).kind();
      return new PerRun((run, row) -> CalciteTypes.toCalcite(run.parameter(index), kind));
    } else if (call.isA(SqlKind.SEARCH)) {
      return node(RexUtil.expandSearch(rex, null, call));
    } else if (call.isA(SqlKind.ROW)) {
      Scalar[] fields = nodes(operands);
      return (run, row) -> values(fields, run, row);
    } else if (Functions.changesNothing(call)) {
      return node(operands.get(0));
    } else if (call.isA(SqlKind.CAST)
        && call.getType().isStruct()
        && operands.get(0).getType().isStruct()) {
      return castOfRow(operands.get(0), call.getType());
    }
    Scalar logic = Logic.of(call, () -> nodes(operands));
    return logic != null ? logic : function(call);
  }

  private Scalar castOfRow(RexNode operand, RelDataType type) {
    Scalar whole = node(operand);
    Scalar[] fields =
        nodes(
            type.getFieldList().stream()
                .map(
                    field ->
                        castOfField(
                            RexInputRef.of(field.getIndex(), operand.getType()), field.getType()))
                .toList());
    return (run, row) ->
        whole.eval(run, row) instanceof Object[] given ? values(fields, run, given) : null;
  }

  private RexNode castOfField(RexNode field, RelDataType type) {
    return SqlTypeUtil.isApproximateNumeric(field.getType()) && SqlTypeUtil.isCharacter(type)
        ? rex.makeCall(PortableCall.SPELL, field)
        : rex.makeAbstractCast(type, field, false);
  }

  private Scalar function(RexCall call) {
    Functions.Call own = functions.find(call);
    Functions.Call function = own != null ? own : GeneratedCall.of(rex, call);
    Scalar[] operands = nodes(function.operands());
    Scalar scalar = (run, row) -> guarded(call, function.body(), run, values(operands, run, row));
    if (QueryFeatures.varies(call.getOperator())) {
      return new Draw(draws.computeIfAbsent(call, absent -> new PerRun(scalar)));
    }
    boolean constant =
        Stream.of(operands)
            .allMatch(operand -> operand instanceof Literal || operand instanceof PerRun);
    return constant ? new PerRun(scalar) : scalar;
  }

  static @Nullable Object[] values(Scalar[] scalars, Scalar.Context run, @Nullable Object[] row) {
    @Nullable Object[] values = new Object[scalars.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = scalars[i].eval(run, row);
    }
    return values;
  }

  private static @Nullable Object guarded(
      RexCall call, Scalar body, Scalar.Context run, @Nullable Object[] arguments) {
    try {
      return body.eval(run, arguments);
    } catch (SqlFailure | StoreException e) {
      throw e;
    } catch (RuntimeException | AssertionError e) {
      throw FunctionFailures.explain(call, arguments, e);
    }
  }
}
