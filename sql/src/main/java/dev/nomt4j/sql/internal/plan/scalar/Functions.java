package dev.nomt4j.sql.internal.plan.scalar;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.plan.analyze.CalciteTypes;
import dev.nomt4j.sql.internal.plan.analyze.Operators;
import dev.nomt4j.sql.internal.plan.analyze.QueryFeatures;
import dev.nomt4j.sql.internal.value.Collation;
import dev.nomt4j.sql.internal.value.Collations;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Unicode;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.table.ColumnType;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.hash.ValueHash;
import java.math.RoundingMode;
import java.util.List;
import java.util.UUID;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.runtime.RandomFunction;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.fun.SqlTrimFunction;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/**
 * Finds the functions whose code is ours, because Calcite's is wrong, unbounded or not the same on
 * all JDKs.
 */
final class Functions {
  private final Collations collations;

  /**
   * A function and what it is applied to.
   *
   * @param body takes the values of the operands as its row
   */
  record Call(List<RexNode> operands, Scalar body) {}

  /** Takes and gives values in our form. It is not called if an argument is NULL. */
  interface Body {
    @Nullable Object apply(Scalar.Context run, Object[] in);
  }

  Functions(Collations collations) {
    this.collations = collations;
  }

  /** Returns whether a call gives its first operand as it is. */
  static boolean changesNothing(RexCall call) {
    if (!call.isA(SqlKind.CAST) || call.getOperands().size() > 1) {
      return call.isA(SqlKind.PLUS_PREFIX);
    }
    RelDataType from = call.getOperands().get(0).getType();
    ColumnType type = CalciteTypes.ours(call.getType());
    return from.getSqlTypeName() == SqlTypeName.NULL
        || (type == null
            ? SqlTypeUtil.equalSansNullability(from, call.getType())
            : type.kind() != ColumnType.Kind.DECIMAL && type.equals(CalciteTypes.ours(from)));
  }

  @Nullable Call find(RexCall call) {
    if (call.getOperator().equals(PortableCall.SPELT)) {
      return new Call(
          call.getOperands(), (run, in) -> in[0] == null ? null : new PortableCall.Spelt(in[0]));
    }
    if (call.isA(SqlKind.TIMES) && SqlTypeUtil.isInterval(call.getType())) {
      boolean months = SqlTypeName.YEAR_INTERVAL_TYPES.contains(call.getType().getSqlTypeName());
      return new Call(
          call.getOperands(),
          (run, in) ->
              in[0] instanceof Number a && in[1] instanceof Number b
                  ? Arithmetic.scaleInterval(a, b, months)
                  : null);
    } else if (call.isA(SqlKind.CAST) && call.getOperands().size() > 1) {
      throw SqlState.NOT_SUPPORTED.failure("CAST with FORMAT is not supported");
    }
    Call found = CollectionFunctions.find(call);
    ColumnType type = CalciteTypes.ours(call.getType());
    if (found != null || type == null) {
      return found;
    }
    found = ownFunction(call, type);
    found = found != null ? found : textFunction(call);
    if (found != null
        || call.getOperands().stream()
            .anyMatch(operand -> CalciteTypes.ours(operand.getType()) == null)) {
      return found;
    } else if (call.isA(SqlKind.CAST)) {
      // The query did not ask for this cast, so text must fit exactly.
      return strict(
          call,
          call.getOperands().subList(0, 1),
          (run, in) ->
              in[0] instanceof String ? Values.convert(in[0], type) : Values.cast(in[0], type));
    }
    return SqlTypeUtil.isNumeric(call.getType())
            && call.getOperands().stream()
                .allMatch(operand -> SqlTypeUtil.isNumeric(operand.getType()))
        ? numberFunction(call, type)
        : null;
  }

  private static Call strict(RexCall call, Body body) {
    return strict(call, call.getOperands(), body);
  }

  private static Call strict(RexCall call, List<RexNode> operands, Body body) {
    ColumnType.Kind kind = requireNonNull(CalciteTypes.ours(call.getType())).kind();
    List<UnaryOperator<@Nullable Object>> readers =
        operands.stream().map(operand -> CalciteTypes.reader(operand.getType())).toList();
    return new Call(
        operands,
        (run, arguments) -> {
          Object[] in = new Object[arguments.length];
          for (int i = 0; i < in.length; i++) {
            Object value = readers.get(i).apply(arguments[i]);
            if (value == null) {
              return null;
            }
            in[i] = value;
          }
          return CalciteTypes.toCalcite(body.apply(run, in), kind);
        });
  }

  private @Nullable Call ownFunction(RexCall call, ColumnType type) {
    SqlOperator operator = call.getOperator();
    List<RexNode> operands = call.getOperands();
    if (operator.equals(Operators.CAST)) {
      ColumnType target = Operators.declaredType(call);
      return strict(call, operands.subList(0, 1), (run, in) -> Values.cast(in[0], target));
    } else if (operator.equals(Operators.FOLD)) {
      Collation collation = collations.stored(Operators.text(operands.get(1)));
      return strict(call, operands.subList(0, 1), (run, in) -> collation.fold((String) in[0]));
    } else if (operator.equals(Operators.ROOT)) {
      return strict(call, (run, in) -> run.txState().committed().store().root().toString());
    } else if (operator.equals(Operators.HEIGHT)) {
      return strict(call, (run, in) -> run.txState().committed().store().height());
    } else if (operator.equals(Operators.LENGTH)) {
      return strict(
          call,
          (run, in) ->
              in[0] instanceof byte[] bytes
                  ? bytes.length
                  : StringFunctions.length(Values.text(in[0])));
    } else if (operator.equals(Operators.OCTET_LENGTH)) {
      return strict(
          call,
          (run, in) ->
              (in[0] instanceof byte[] bytes ? bytes : Values.text(in[0]).getBytes(UTF_8)).length);
    } else if (operator.equals(PortableCall.SPELL)) {
      return new Call(operands, (run, in) -> PortableCall.spell(in[0]));
    } else if (operator.equals(PortableCall.KNOWN)) {
      return strict(call, (run, in) -> Unicode.known(Values.text(in[0])));
    } else if (operator.equals(Operators.LATER)) {
      return strict(call, (run, in) -> FineTimes.later(in, type));
    } else if (operator.equals(Operators.ELAPSED)) {
      return strict(call, (run, in) -> FineTimes.elapsed(in));
    } else if (operator.equals(Operators.ROUND)) {
      return strict(call, (run, in) -> Arithmetic.round((Number) in[0], digits(in), type));
    } else if (operator.equals(SqlLibraryOperators.CONCAT_FUNCTION_WITH_NULL)) {
      return new Call(operands, (run, in) -> StringFunctions.concat(run.context().work(), in));
    }
    if (Operators.OF_SEQUENCES.contains(operator)) {
      return strict(call, SequenceFunctions.of(operator));
    } else if (operator.equals(Operators.SHA256) || operator.equals(Operators.BLAKE3)) {
      return hash(call, operator.equals(Operators.SHA256) ? Scheme.SHA256 : Scheme.BLAKE3);
    } else if (operator.equals(Operators.RANDOM_UUID)) {
      return strict(call, (run, in) -> UUID.randomUUID());
    }
    return QueryFeatures.isRandom(operator) ? random(call) : null;
  }

  /** Hashes binary, or text in UTF-8. */
  private static Call hash(RexCall call, Scheme scheme) {
    return strict(
        call,
        (run, in) -> {
          byte[] input = in[0] instanceof byte[] bytes ? bytes : Values.text(in[0]).getBytes(UTF_8);
          run.context().work().build(input.length);
          byte[] hash = new byte[Root.LENGTH];
          ValueHash.hash(scheme, input, 0, input.length, hash, 0);
          return hash;
        });
  }

  private static long digits(Object[] in) {
    return in.length == 1 ? 0 : ((Number) in[1]).longValue();
  }

  /** Each call has a generator of its own for each run, which a seed starts. */
  private static Call random(RexCall call) {
    Object key = new Object();
    boolean integer = call.getOperator().equals(SqlStdOperatorTable.RAND_INTEGER);
    return strict(
        call,
        (run, in) -> {
          RandomFunction random =
              (RandomFunction)
                  requireNonNull(run.memo().computeIfAbsent(key, absent -> new RandomFunction()));
          int[] given = Stream.of(in).mapToInt(number -> ((Number) number).intValue()).toArray();
          if (integer) {
            return given.length == 1
                ? random.randInteger(given[0])
                : random.randIntegerSeed(given[0], given[1]);
          }
          return given.length == 0 ? random.rand() : random.randSeed(given[0]);
        });
  }

  private static @Nullable Call textFunction(RexCall call) {
    List<RexNode> operands = call.getOperands();
    if (call.isA(SqlKind.TRIM) && SqlTypeUtil.isCharacter(call.getType())) {
      SqlTrimFunction.Flag ends =
          requireNonNull(((RexLiteral) operands.get(0)).getValueAs(SqlTrimFunction.Flag.class));
      return strict(
          call,
          operands.subList(1, 3),
          (run, in) ->
              StringFunctions.trim(
                  run.context().work(), ends, Values.text(in[0]), Values.text(in[1])));
    }
    String name = call.getOperator().getName();
    Body body = name.equals("SIMILAR TO") ? StringFunctions.similar() : StringFunctions.named(name);
    return body != null
            && (name.equals("SPACE") || SqlTypeUtil.isCharacter(operands.get(0).getType()))
        ? strict(call, body)
        : null;
  }

  private static @Nullable Call numberFunction(RexCall call, ColumnType type) {
    SqlOperator operator = call.getOperator();
    SqlKind kind = call.getKind();
    DoubleUnaryOperator real = Arithmetic.STRICT.get(operator.getName());
    DoubleUnaryOperator angle = Arithmetic.INVERSE.get(operator.getName());
    if (call.isA(SqlKind.BINARY_ARITHMETIC)
        && !operator.equals(SqlStdOperatorTable.DIVIDE_INTEGER)) {
      return strict(
          call, (run, in) -> Arithmetic.apply(kind, (Number) in[0], (Number) in[1], type));
    } else if (kind == SqlKind.MINUS_PREFIX) {
      return strict(call, (run, in) -> Arithmetic.apply(SqlKind.MINUS, 0, (Number) in[0], type));
    } else if (operator.equals(SqlStdOperatorTable.ABS)) {
      return strict(call, (run, in) -> Arithmetic.abs((Number) in[0], type));
    } else if (operator.equals(SqlStdOperatorTable.BIT_LEFT_SHIFT)
        || operator.equals(SqlStdOperatorTable.LEFTSHIFT)) {
      return strict(call, (run, in) -> Arithmetic.shiftLeft((Number) in[0], (Number) in[1], type));
    } else if (operator.equals(SqlStdOperatorTable.POWER)) {
      return strict(call, (run, in) -> Values.cast(StrictMath.pow(real(in[0]), real(in[1])), type));
    } else if (operator.equals(SqlStdOperatorTable.ATAN2)) {
      return strict(call, (run, in) -> StrictMath.atan2(real(in[0]), real(in[1])));
    } else if (operator.equals(SqlStdOperatorTable.TRUNCATE)) {
      return strict(
          call, (run, in) -> Arithmetic.cut((Number) in[0], digits(in), RoundingMode.DOWN, type));
    } else if (operator.equals(SqlStdOperatorTable.ROUND)) {
      return strict(
          call,
          (run, in) -> Arithmetic.cut((Number) in[0], digits(in), RoundingMode.HALF_UP, type));
    } else if (Arithmetic.BITWISE.containsKey(kind)) {
      LongBinaryOperator bits = Arithmetic.BITWISE.get(kind);
      return strict(
          call,
          (run, in) ->
              Values.convert(
                  bits.applyAsLong(((Number) in[0]).longValue(), ((Number) in[1]).longValue()),
                  type));
    } else if (angle != null) {
      return strict(call, (run, in) -> angle.applyAsDouble(real(in[0])));
    }
    return real == null
        ? null
        : strict(call, (run, in) -> Values.cast(real.applyAsDouble(real(in[0])), type));
  }

  private static double real(Object number) {
    return ((Number) number).doubleValue();
  }
}
