package dev.nomt4j.sql.internal.plan.rewrite;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.plan.analyze.CalciteTypes;
import dev.nomt4j.sql.internal.plan.analyze.Operators;
import dev.nomt4j.sql.internal.plan.analyze.Rels;
import dev.nomt4j.sql.internal.plan.run.CodeBindings;
import dev.nomt4j.sql.internal.plan.run.TextFunctions;
import dev.nomt4j.sql.internal.plan.scalar.Arithmetic;
import dev.nomt4j.sql.internal.value.Collation;
import dev.nomt4j.sql.internal.value.Collations;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.table.ColumnType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexWindow;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.fun.SqlTrimFunction;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** Replaces our functions, and casts and arithmetic, with calls of Java code of ours. */
public final class CallRewrite extends RexShuttle {
  private final CodeBindings bindings;
  private final Collations collations;
  private final RexBuilder rex;

  public CallRewrite(CodeBindings bindings, Collations collations, RexBuilder rex) {
    this.bindings = bindings;
    this.collations = collations;
    this.rex = rex;
  }

  public RelNode apply(RelNode root) {
    return Rels.bottomUp(root, rel -> rel.accept(this));
  }

  @Override
  public RexNode visitOver(RexOver over) {
    RexOver lowered = (RexOver) super.visitOver(over);
    if (over.getOperands().size() == 3 && CalciteTypes.ours(over.getType()) != null) {
      // Calcite does not convert the default of LEAD and LAG.
      List<RexNode> operands = new ArrayList<>(lowered.getOperands());
      operands.set(
          2,
          cast(
              rex.getTypeFactory()
                  .createTypeWithNullability(
                      over.getType(), operands.get(2).getType().isNullable()),
              operands.get(2)));
      return with(lowered, over.getType(), operands);
    } else if (over.getOperands().isEmpty()
        || !AggregateRewrite.isWrappingSum(
            over.getOperator(), over.getOperands().get(0).getType())) {
      return lowered;
    }
    RexNode argument = lowered.getOperands().get(0);
    RexNode wide =
        cast(
            CalciteTypes.decimal(rex.getTypeFactory(), 0, argument.getType().isNullable()),
            argument);
    return cast(
        over.getType(),
        with(
            lowered,
            CalciteTypes.decimal(rex.getTypeFactory(), 0, over.getType().isNullable()),
            List.of(wide)));
  }

  /** Calcite's code for a window does not compile if a key is a literal. */
  @Override
  public RexWindow visitWindow(RexWindow window) {
    return Rels.withKeys(
        rex,
        window,
        key ->
            key instanceof RexLiteral && CalciteTypes.ours(key.getType()) != null
                ? same(key)
                : key.accept(this));
  }

  /** Passes a value through our types, which gives a decimal its type's scale. */
  private RexNode same(RexNode value) {
    return bind("same", value.getType(), List.of(value), (execution, in) -> in[0]);
  }

  private RexNode with(RexOver over, RelDataType type, List<RexNode> operands) {
    return Rels.over(rex, over, over.getAggOperator(), type, operands);
  }

  @Override
  public RexNode visitCall(RexCall original) {
    RexCall call = (RexCall) super.visitCall(original);
    ColumnType type = CalciteTypes.ours(call.getType());
    if (type == null) {
      return call;
    }
    RexNode lowered = ownFunction(call, type);
    lowered = lowered != null ? lowered : textFunction(call);
    if (lowered == null
        && call.getOperands().stream()
            .allMatch(operand -> CalciteTypes.ours(operand.getType()) != null)) {
      lowered =
          call.isA(SqlKind.CAST)
              ? cast(call.getType(), call.getOperands().get(0))
              : arithmetic(call, type);
    }
    // Calcite's own functions leave a decimal at any scale, but equal values must hash alike.
    return lowered != null
        ? lowered
        : type.kind() == ColumnType.Kind.DECIMAL && !call.isA(SqlKind.CASE) ? same(call) : call;
  }

  private @Nullable RexNode ownFunction(RexCall call, ColumnType type) {
    SqlOperator operator = call.getOperator();
    List<RexNode> operands = call.getOperands();
    if (operator.equals(Operators.PARAMETER)) {
      return bindings.call(
          operator,
          call.getType(),
          operands.subList(0, 1),
          /* canFail= */ false,
          (execution, in) -> execution.parameter((Integer) in[0]));
    } else if (operator.equals(Operators.CAST)) {
      ColumnType target = Operators.declaredType(call);
      return bind(
          target,
          call.getType(),
          operands.subList(0, 1),
          (execution, in) -> Values.cast(in[0], target));
    } else if (operator.equals(Operators.FOLD)) {
      Collation collation = collations.stored(Operators.text(operands.get(1)));
      return bind(
          collation,
          call.getType(),
          operands.subList(0, 1),
          (execution, in) -> collation.fold((String) in[0]));
    } else if (operator.equals(Operators.ROOT)) {
      return bind(
          operator,
          call.getType(),
          operands,
          (execution, in) -> execution.txState().committed().store().root().toString());
    } else if (operator.equals(Operators.HEIGHT)) {
      return bind(
          operator,
          call.getType(),
          operands,
          (execution, in) -> execution.txState().committed().store().height());
    } else if (operator.equals(Operators.LENGTH)) {
      return bind(
          operator,
          call.getType(),
          operands,
          (execution, in) ->
              in[0] instanceof byte[] bytes
                  ? bytes.length
                  : TextFunctions.length(Values.text(in[0])));
    } else if (operator.equals(Operators.ROUND)) {
      return bind(
          operator,
          call.getType(),
          operands,
          (execution, in) ->
              Arithmetic.round(
                  (Number) in[0], in.length == 1 ? 0 : ((Number) in[1]).longValue(), type));
    }
    return null;
  }

  private @Nullable RexNode textFunction(RexCall call) {
    List<RexNode> operands = call.getOperands();
    if (call.isA(SqlKind.TRIM) && SqlTypeUtil.isCharacter(call.getType())) {
      SqlTrimFunction.Flag ends =
          requireNonNull(((RexLiteral) operands.get(0)).getValueAs(SqlTrimFunction.Flag.class));
      return bind(
          ends,
          call.getType(),
          operands.subList(1, 3),
          (execution, in) -> TextFunctions.trim(ends, Values.text(in[0]), Values.text(in[1])));
    }
    Function<Object[], Object> function = TextFunctions.named(call.getOperator().getName());
    return function == null || !SqlTypeUtil.isCharacter(operands.get(0).getType())
        ? null
        : bind(call.getOperator(), call.getType(), operands, (execution, in) -> function.apply(in));
  }

  /** Converts where the query did not ask to: text must then fit exactly. */
  private RexNode cast(RelDataType to, RexNode operand) {
    ColumnType type = requireNonNull(CalciteTypes.ours(to));
    ColumnType from = CalciteTypes.ours(operand.getType());
    if (type.equals(from)) {
      return rex.makeAbstractCast(to, operand, false);
    }
    boolean widens =
        from != null
            && (type.kind() == ColumnType.Kind.DOUBLE
                ? ColumnTypes.isExact(from.kind())
                : type.kind() == ColumnType.Kind.BIGINT && ColumnTypes.isInteger(from.kind()));
    return bindings.call(
        SqlKind.CAST,
        to,
        List.of(operand),
        /* canFail= */ !widens,
        (execution, in) ->
            in[0] instanceof String ? Values.convert(in[0], type) : Values.cast(in[0], type));
  }

  private @Nullable RexNode arithmetic(RexCall call, ColumnType type) {
    SqlOperator operator = call.getOperator();
    SqlKind kind = call.getKind();
    DoubleUnaryOperator strict = Arithmetic.STRICT.get(operator.getName());
    CodeBindings.Body body;
    if (!SqlTypeUtil.isNumeric(call.getType())
        || !call.getOperands().stream()
            .allMatch(operand -> SqlTypeUtil.isNumeric(operand.getType()))) {
      return null;
    } else if (call.isA(SqlKind.BINARY_ARITHMETIC)
        && !operator.equals(SqlStdOperatorTable.DIVIDE_INTEGER)) {
      body = (execution, in) -> Arithmetic.apply(kind, (Number) in[0], (Number) in[1], type);
    } else if (kind == SqlKind.MINUS_PREFIX) {
      body = (execution, in) -> Arithmetic.apply(SqlKind.MINUS, 0, (Number) in[0], type);
    } else if (operator.equals(SqlStdOperatorTable.ABS)) {
      body = (execution, in) -> Arithmetic.abs((Number) in[0], type);
    } else if (operator.equals(SqlStdOperatorTable.BIT_LEFT_SHIFT)
        || operator.equals(SqlStdOperatorTable.LEFTSHIFT)) {
      body = (execution, in) -> Arithmetic.shiftLeft((Number) in[0], (Number) in[1], type);
    } else if (operator.equals(SqlStdOperatorTable.POWER)) {
      body =
          (execution, in) ->
              Values.cast(
                  StrictMath.pow(((Number) in[0]).doubleValue(), ((Number) in[1]).doubleValue()),
                  type);
    } else if (strict != null) {
      body =
          (execution, in) ->
              Values.cast(strict.applyAsDouble(((Number) in[0]).doubleValue()), type);
    } else {
      return null;
    }
    return bind(operator, call.getType(), call.getOperands(), body);
  }

  private RexNode bind(
      Object identity, RelDataType type, List<RexNode> operands, CodeBindings.Body body) {
    return bindings.call(identity, type, operands, /* canFail= */ true, body);
  }
}
