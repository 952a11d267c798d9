package dev.nomt4j.sql.internal.plan.run;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.plan.analyze.CalciteTypes;
import dev.nomt4j.sql.table.ColumnType;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.CallImplementor;
import org.apache.calcite.adapter.enumerable.NullPolicy;
import org.apache.calcite.adapter.enumerable.RexImpTable;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.Primitive;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.schema.FunctionParameter;
import org.apache.calcite.schema.ImplementableFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.apache.calcite.util.BuiltInMethod;
import org.jspecify.annotations.Nullable;

/**
 * The objects that one plan's generated code finds by a number, so that it holds no name of a class
 * of ours, and no value of a parameter.
 */
public final class CodeBindings {
  private final RexBuilder rex;
  private final Map<String, Object> objects = new HashMap<>();
  private final Map<List<Object>, SqlOperator> operators = new HashMap<>();

  /** Takes and gives our values. It is not called if an argument is NULL. */
  public interface Body {
    @Nullable Object apply(PlanExecution execution, Object[] arguments);
  }

  /** Gives a value, in Calcite's form, that is the same for every row of a run. */
  interface Constant {
    @Nullable Object value(PlanExecution execution);
  }

  /** Takes and gives values in Calcite's form. */
  private interface Call extends BiFunction<PlanExecution, @Nullable Object[], @Nullable Object> {}

  private record Binding(CallImplementor getImplementor, Object target, boolean canFail)
      implements ImplementableFunction {
    static @Nullable Binding of(RexCall call) {
      return call.getOperator() instanceof SqlUserDefinedFunction function
          ? (Binding) function.getFunction()
          : null;
    }

    @Override
    public List<FunctionParameter> getParameters() {
      return List.of();
    }
  }

  public CodeBindings(RexBuilder rex) {
    this.rex = rex;
  }

  public Map<String, Object> objects() {
    return objects;
  }

  /** Returns whether an expression can fail on a row that an earlier condition rules out. */
  static boolean canFail(RexNode node) {
    if (!(node instanceof RexCall call)) {
      return false;
    }
    Binding bound = Binding.of(call);
    return (bound != null && bound.canFail)
        || call.getOperands().stream().anyMatch(CodeBindings::canFail);
  }

  /**
   * Returns a call of a body, which becomes a {@link Constant} if its operands are. Bodies with
   * equal identities and types must do the same, and give the same for the same arguments.
   */
  public RexNode call(
      Object identity, RelDataType type, List<RexNode> operands, boolean canFail, Body body) {
    List<RelDataType> operandTypes = RexUtil.types(operands);
    Call call = adapt(body, type, operandTypes);
    List<@Nullable Constant> constants =
        operands.stream().<@Nullable Constant>map(CodeBindings::constant).toList();
    if (constants.contains(null)) {
      return rex.makeCall(
          type, define(List.of(identity, type, operandTypes), type, call, canFail), operands);
    }
    Constant result =
        execution ->
            call.apply(
                execution,
                constants.stream()
                    .<@Nullable Object>map(operand -> requireNonNull(operand).value(execution))
                    .toArray());
    boolean anyCanFail = canFail || operands.stream().anyMatch(CodeBindings::canFail);
    return rex.makeCall(
        type, define(List.of(identity, type, operands), type, result, anyCanFail), List.of());
  }

  private static @Nullable Constant constant(RexNode node) {
    if (node instanceof RexLiteral literal) {
      Object value =
          SqlTypeUtil.isExactNumeric(node.getType())
              ? literal.getValueAs(BigDecimal.class)
              : SqlTypeUtil.isCharacter(node.getType()) ? literal.getValueAs(String.class) : null;
      return value == null ? null : execution -> value;
    }
    Binding bound = node instanceof RexCall call ? Binding.of(call) : null;
    return bound != null && bound.target instanceof Constant constant ? constant : null;
  }

  private static Call adapt(Body body, RelDataType type, List<RelDataType> operandTypes) {
    ColumnType.Kind kind = requireNonNull(CalciteTypes.ours(type)).kind();
    List<UnaryOperator<@Nullable Object>> readers =
        operandTypes.stream().map(CalciteTypes::reader).toList();
    return (execution, arguments) -> {
      for (int i = 0; i < arguments.length; i++) {
        arguments[i] = readers.get(i).apply(arguments[i]);
        if (arguments[i] == null) {
          return null;
        }
      }
      return CalciteTypes.toCalcite(body.apply(execution, arguments), kind);
    };
  }

  private SqlOperator define(
      List<Object> signature, RelDataType type, Object target, boolean canFail) {
    return operators.computeIfAbsent(
        signature,
        absent -> {
          String key = "f" + operators.size();
          objects.put(key, target);
          return new SqlUserDefinedFunction(
              new SqlIdentifier(key, SqlParserPos.ZERO),
              SqlKind.OTHER_FUNCTION,
              ReturnTypes.explicit(type),
              null,
              null,
              new Binding(implementor(key, type), target, canFail));
        });
  }

  /** {@link PlanExecution#get} gives a constant's value, and a call's function. */
  private CallImplementor implementor(String key, RelDataType type) {
    Type result = Primitive.box(((JavaTypeFactory) rex.getTypeFactory()).getJavaClass(type));
    return RexImpTable.createImplementor(
        (translator, call, arguments) -> {
          Expression found =
              Expressions.call(
                  DataContext.ROOT,
                  BuiltInMethod.DATA_CONTEXT_GET.method,
                  Expressions.constant(key));
          return Expressions.convert_(
              arguments.isEmpty()
                  ? found
                  : Expressions.call(
                      Expressions.convert_(found, BiFunction.class),
                      CallbackNode.APPLY,
                      DataContext.ROOT,
                      CallbackNode.array(arguments)),
              result);
        },
        NullPolicy.NONE,
        false);
  }
}
