package dev.nomt4j.sql.internal.plan.scalar;

import dev.nomt4j.sql.internal.plan.analyze.CalciteTypes;
import dev.nomt4j.sql.internal.plan.analyze.Conformance;
import dev.nomt4j.sql.internal.query.StatementContext;
import dev.nomt4j.sql.internal.value.DeepStack;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.work.ValueSizes;
import java.lang.reflect.Type;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.RexToLixTranslator;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.avatica.util.ByteString;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.QueryProvider;
import org.apache.calcite.linq4j.tree.BlockBuilder;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.ParameterExpression;
import org.apache.calcite.linq4j.tree.Primitive;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.TimeFrames;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexProgramBuilder;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** One call of a function of Calcite's, as the Java that Calcite generates for it. */
final class GeneratedCall {
  private static final ParameterExpression ARGUMENTS =
      Expressions.parameter(Object[].class, "arguments");

  /** JSON with more brackets than this may be too deep for the caller's stack. */
  private static final int SHALLOW_BRACKETS = 32;

  private final RexBuilder rex;
  private final List<RexNode> operands = new ArrayList<>();

  /**
   * Whether the code takes no NULL, and the call gives NULL for one. Some functions have no other
   * code.
   */
  private final boolean strict;

  private GeneratedCall(RexBuilder rex, boolean strict) {
    this.rex = rex;
    this.strict = strict;
  }

  static Functions.Call of(RexBuilder rex, RexCall call) {
    Throwable failure = null;
    for (boolean strict : new boolean[] {false, true}) {
      try {
        return new GeneratedCall(rex, strict).compile(call);
      } catch (RuntimeException | AssertionError e) {
        failure = e;
      }
    }
    String types =
        call.getOperands().stream()
            .map(operand -> operand.getType().getSqlTypeName().getSpaceName())
            .collect(Collectors.joining(", "));
    throw SqlState.NOT_SUPPORTED.failure(
        call.getOperator().getName()
            + " is not supported for ("
            + types
            + ")"
            + (call.isA(SqlKind.CAST)
                ? " to " + call.getType().getSqlTypeName().getSpaceName()
                : ""),
        failure);
  }

  private Functions.Call compile(RexCall call) {
    PortableCall portable = PortableCall.of(rex, call);
    boolean json = call.getOperator().getName().contains("JSON");
    BiFunction<DataContext, @Nullable Object[], @Nullable Object> code =
        JavaCompiler.compile(source(alone(portable.call())));
    Scalar body =
        (run, arguments) -> {
          if (strict && Arrays.asList(arguments).contains(null)) {
            return null;
          }
          if (json) {
            JsonPaths.admit(call.getOperator().getName(), arguments, run.context().work());
          }
          DataContext environment = new Environment(run.context());
          Supplier<@Nullable Object> action =
              () -> portable.after().apply(code.apply(environment, arguments));
          Object result = json && mayBeDeep(arguments) ? DeepStack.call(action) : action.get();
          // None of these functions makes much more than it is given, so a charge afterwards will
          // do.
          run.context().work().build(length(result));
          return result;
        };
    return new Functions.Call(
        operands,
        FineTimes.around(
            call, operands, call.isA(SqlKind.CAST) ? PortableCast.of(call, body) : body));
  }

  private static boolean mayBeDeep(@Nullable Object[] arguments) {
    return Stream.of(arguments)
        .anyMatch(
            argument ->
                argument instanceof String text
                    && (text.contains("=~")
                        || text.chars().filter(c -> "[{(!.".indexOf(c) >= 0).count()
                            > SHALLOW_BRACKETS));
  }

  private static long length(@Nullable Object value) {
    if (value instanceof String text) {
      return text.length();
    } else if (value instanceof ByteString bytes) {
      return bytes.length();
    } else if (value instanceof Collection<?> elements) {
      return elements.stream()
          .mapToLong(element -> ValueSizes.OBJECT_BYTES + length(element))
          .sum();
    }
    return value instanceof Map<?, ?> map ? length(map.keySet()) + length(map.values()) : 0;
  }

  /** Replaces the operands with arguments, except those that Calcite's code must see. */
  private RexCall alone(RexCall call) {
    List<RexNode> replaced = new ArrayList<>();
    for (RexNode operand : call.getOperands()) {
      if (operand instanceof RexLiteral literal
          && (literal.isNull()
              || !(SqlTypeUtil.isString(literal.getType())
                  || call.getOperator().equals(SqlStdOperatorTable.MINUS_DATE))
              || readsLiterals(call))) {
        replaced.add(operand);
      } else if (operand instanceof RexCall inner
          && (inner.getOperator().equals(SqlStdOperatorTable.JSON_VALUE_EXPRESSION)
              || inner.getOperator().equals(SqlStdOperatorTable.JSON_TYPE_OPERATOR))) {
        replaced.add(alone(inner));
      } else {
        // An operand may be NULL although its type says otherwise.
        replaced.add(
            rex.makeInputRef(
                rex.getTypeFactory().createTypeWithNullability(operand.getType(), !strict),
                operands.size()));
        operands.add(operand);
      }
    }
    return call.clone(
        rex.getTypeFactory().createTypeWithNullability(call.getType(), true), replaced);
  }

  /**
   * Other text is passed as an argument, so that calls share code, and no text is too long for a
   * class.
   */
  private static boolean readsLiterals(RexCall call) {
    return call.isA(SqlKind.CONVERT)
        || call.isA(SqlKind.TRANSLATE)
        || (call.isA(SqlKind.CAST) && call.getOperands().size() > 1);
  }

  private String source(RexCall call) {
    JavaTypeFactory types = (JavaTypeFactory) rex.getTypeFactory();
    RelDataTypeFactory.Builder row = types.builder();
    operands.forEach(
        operand ->
            row.add(
                "a" + row.getFieldCount(),
                types.createTypeWithNullability(operand.getType(), !strict)));
    RelDataType rowType = row.build();
    RexProgramBuilder program = new RexProgramBuilder(rowType, rex);
    program.addProject(call, null);
    BlockBuilder block = new BlockBuilder();
    RexToLixTranslator.InputGetter arguments =
        (list, index, storage) -> {
          RelDataType type = rowType.getFieldList().get(index).getType();
          Type javaType =
              type.isStruct() ? Object[].class : Primitive.box(types.getJavaClass(type));
          Expression value =
              Expressions.convert_(
                  Expressions.arrayIndex(ARGUMENTS, Expressions.constant(index)), javaType);
          Primitive primitive = Primitive.ofBox(javaType);
          return strict && primitive != null ? Expressions.unbox(value, primitive) : value;
        };
    Expression result =
        RexToLixTranslator.translateProjects(
                program.getProgram(false),
                types,
                Conformance.INSTANCE,
                block,
                null,
                null,
                DataContext.ROOT,
                arguments,
                null)
            .get(0);
    block.add(Expressions.return_(null, Expressions.box(result)));
    return Expressions.toString(block.toBlock());
  }

  /** What Calcite's functions ask of their surroundings. */
  private record Environment(StatementContext statement) implements DataContext {
    @Override
    public @Nullable Object get(String name) {
      return switch (name) {
        case "utcTimestamp", "currentTimestamp", "localTimestamp", "sysTimestamp" ->
            statement.nowMillis();
        case "timeZone" -> TimeZone.getTimeZone(ZoneOffset.UTC);
        case "locale" -> Locale.ROOT;
        case "timeFrameSet" -> TimeFrames.CORE;
        default -> null;
      };
    }

    @Override
    public @Nullable SchemaPlus getRootSchema() {
      return null;
    }

    @Override
    public JavaTypeFactory getTypeFactory() {
      return new CalciteTypes();
    }

    @Override
    public QueryProvider getQueryProvider() {
      return Linq4j.DEFAULT_PROVIDER;
    }
  }
}
