package dev.nomt4j.sql.internal.plan.analyze;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.query.CalciteTranslator;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.table.ColumnType;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorBinding;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.fun.SqlStringContextVariable;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlOperandTypeChecker;
import org.apache.calcite.sql.type.SqlReturnTypeInference;
import org.apache.calcite.sql.type.SqlTypeFamily;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql.validate.SqlNameMatcher;
import org.jspecify.annotations.Nullable;

/** The functions that a query can call. None reaches outside the database. */
public final class Operators {
  public static final SqlFunction PARAMETER =
      function(
          CalciteTranslator.PARAMETER, call -> declaredType(call, false), OperandTypes.VARIADIC);
  public static final SqlFunction CAST =
      function(
          CalciteTranslator.CAST,
          call -> declaredType(call, call.getOperandType(0).isNullable()),
          OperandTypes.VARIADIC);
  public static final SqlFunction COLLATE =
      function(CalciteTranslator.COLLATE, ReturnTypes.ARG0, OperandTypes.VARIADIC);

  /** Takes text and a collation's name, and gives the form that is compared. */
  public static final SqlFunction FOLD = function("FOLD", ReturnTypes.ARG0, OperandTypes.VARIADIC);

  /** Takes a {@link Subquery}'s id and an index, and gives that value of the outer rows. */
  public static final SqlFunction OUTER =
      function("OUTER", ReturnTypes.ARG0, OperandTypes.VARIADIC);

  public static final SqlFunction ROOT =
      function("NOMT_ROOT", ReturnTypes.explicit(SqlTypeName.VARCHAR), OperandTypes.NILADIC);
  public static final SqlFunction HEIGHT =
      function("NOMT_HEIGHT", ReturnTypes.BIGINT, OperandTypes.NILADIC);

  /** Counts the bytes of binary, and the code points of text. */
  public static final SqlFunction LENGTH =
      function("LENGTH", ReturnTypes.INTEGER_NULLABLE, OperandTypes.ANY);

  /** Counts the bytes of binary, and of text in UTF-8. */
  public static final SqlFunction OCTET_LENGTH =
      function("OCTET_LENGTH", ReturnTypes.INTEGER_NULLABLE, OperandTypes.ANY);

  public static final SqlFunction ROUND =
      function(
          "ROUND", Operators::roundedType, OperandTypes.NUMERIC.or(OperandTypes.NUMERIC_INTEGER));

  public static final SqlFunction LATER =
      function(
          CalciteTranslator.LATER,
          Operators::laterType,
          OperandTypes.family(SqlTypeFamily.INTEGER, SqlTypeFamily.NUMERIC, SqlTypeFamily.ANY));
  public static final SqlFunction ELAPSED =
      function(
          CalciteTranslator.ELAPSED,
          ReturnTypes.BIGINT_NULLABLE,
          OperandTypes.family(SqlTypeFamily.INTEGER, SqlTypeFamily.ANY, SqlTypeFamily.ANY));

  public static final SqlFunction SHA256 =
      function("SHA256", ReturnTypes.VARBINARY_NULLABLE, OperandTypes.STRING);
  public static final SqlFunction BLAKE3 =
      function("BLAKE3", ReturnTypes.VARBINARY_NULLABLE, OperandTypes.STRING);
  public static final SqlFunction RANDOM_UUID =
      new Varying("GEN_RANDOM_UUID", ReturnTypes.explicit(SqlTypeName.UUID), OperandTypes.NILADIC);

  public static final SqlFunction NEXTVAL =
      new Varying("NEXTVAL", ReturnTypes.BIGINT_NULLABLE, OperandTypes.CHARACTER);
  public static final SqlFunction RESERVE =
      new Varying("NOMT_RESERVE", ReturnTypes.BIGINT_NULLABLE, OperandTypes.CHARACTER);
  public static final SqlFunction CURRVAL =
      new Varying("CURRVAL", ReturnTypes.BIGINT_NULLABLE, OperandTypes.CHARACTER);
  public static final SqlFunction SETVAL =
      new Varying(
          "SETVAL",
          ReturnTypes.BIGINT_NULLABLE,
          OperandTypes.family(
              List.of(SqlTypeFamily.CHARACTER, SqlTypeFamily.NUMERIC, SqlTypeFamily.BOOLEAN),
              operand -> operand == 2));

  /** The functions of sequences. Their values vary from call to call, but alike on every node. */
  public static final Set<SqlOperator> OF_SEQUENCES = Set.of(NEXTVAL, RESERVE, CURRVAL, SETVAL);

  /** A function whose calls Calcite must neither merge nor move. */
  private static final class Varying extends SqlFunction {
    Varying(String name, SqlReturnTypeInference type, SqlOperandTypeChecker operands) {
      super(name, SqlKind.OTHER_FUNCTION, type, null, operands, SqlFunctionCategory.SYSTEM);
    }

    @Override
    public boolean isDeterministic() {
      return false;
    }
  }

  private static final SqlOperatorTable OURS =
      SqlOperatorTables.of(
          PARAMETER,
          CAST,
          COLLATE,
          ROOT,
          HEIGHT,
          LENGTH,
          OCTET_LENGTH,
          ROUND,
          LATER,
          ELAPSED,
          SHA256,
          BLAKE3,
          RANDOM_UUID,
          NEXTVAL,
          RESERVE,
          CURRVAL,
          SETVAL);

  /** What users of SQLite and PostgreSQL expect beyond the standard. */
  private static final SqlOperatorTable FAMILIAR =
      SqlOperatorTables.of(
          SqlLibraryOperators.BOOL_AND,
          SqlLibraryOperators.BOOL_OR,
          SqlLibraryOperators.CHR,
          SqlLibraryOperators.CONCAT_FUNCTION_WITH_NULL,
          SqlLibraryOperators.GREATEST,
          SqlLibraryOperators.GROUP_CONCAT,
          SqlLibraryOperators.IFNULL,
          SqlLibraryOperators.ILIKE,
          SqlLibraryOperators.NOT_ILIKE,
          SqlLibraryOperators.INSTR,
          SqlLibraryOperators.LEAST,
          SqlLibraryOperators.LEFT,
          SqlLibraryOperators.LPAD,
          SqlLibraryOperators.LTRIM,
          SqlLibraryOperators.RANDOM,
          SqlLibraryOperators.REPEAT,
          SqlLibraryOperators.REVERSE,
          SqlLibraryOperators.RIGHT,
          SqlLibraryOperators.RPAD,
          SqlLibraryOperators.RTRIM,
          SqlLibraryOperators.STARTS_WITH,
          SqlLibraryOperators.STRING_AGG,
          SqlLibraryOperators.ARRAY_AGG,
          SqlLibraryOperators.SUBSTR_BIG_QUERY,
          SqlLibraryOperators.TO_HEX,
          SqlLibraryOperators.FROM_HEX);

  private static final SqlOperatorTable ALL =
      SqlOperatorTables.chain(OURS, WindowCalls.TABLE, SqlStdOperatorTable.instance(), FAMILIAR);

  /** Ours hide the standard functions of the same names. */
  static final SqlOperatorTable TABLE =
      new SqlOperatorTable() {
        @Override
        public void lookupOperatorOverloads(
            SqlIdentifier name,
            @Nullable SqlFunctionCategory category,
            SqlSyntax syntax,
            List<SqlOperator> found,
            SqlNameMatcher matcher) {
          OURS.lookupOperatorOverloads(name, category, syntax, found, matcher);
          if (found.isEmpty()) {
            ALL.lookupOperatorOverloads(name, category, syntax, found, matcher);
          }
          // These would tell the name of the account that runs the JVM.
          found.removeIf(operator -> operator instanceof SqlStringContextVariable);
        }

        @Override
        public List<SqlOperator> getOperatorList() {
          return ALL.getOperatorList();
        }
      };

  private Operators() {}

  /** Returns the names that a statement can call. */
  public static Set<String> functionNames() {
    return ALL.getOperatorList().stream()
        .filter(
            operator ->
                operator instanceof SqlFunction && !(operator instanceof SqlStringContextVariable))
        .map(SqlOperator::getName)
        .filter(name -> name.matches("[A-Z]\\w*"))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static SqlFunction function(
      String name, SqlReturnTypeInference type, SqlOperandTypeChecker operands) {
    return new SqlFunction(
        name, SqlKind.OTHER_FUNCTION, type, null, operands, SqlFunctionCategory.SYSTEM);
  }

  private static RelDataType declaredType(SqlOperatorBinding call, boolean nullable) {
    ColumnType type =
        new ColumnType(
            ColumnType.Kind.valueOf(requireNonNull(call.getOperandLiteralValue(1, String.class))),
            requireNonNull(call.getOperandLiteralValue(2, Integer.class)),
            requireNonNull(call.getOperandLiteralValue(3, Integer.class)));
    return CalciteTypes.of(call.getTypeFactory(), type, nullable);
  }

  /** Returns the type that a call of {@link #CAST} or {@link #PARAMETER} names. */
  public static ColumnType declaredType(RexCall call) {
    List<RexNode> operands = call.getOperands();
    return new ColumnType(
        ColumnType.Kind.valueOf(text(operands.get(1))),
        RexLiteral.intValue(operands.get(2)),
        RexLiteral.intValue(operands.get(3)));
  }

  public static String text(RexNode literal) {
    return requireNonNull(RexLiteral.stringValue(literal));
  }

  private static RelDataType roundedType(SqlOperatorBinding call) {
    RelDataType type = call.getOperandType(0);
    boolean nullable = call.collectOperandTypes().stream().anyMatch(RelDataType::isNullable);
    Integer digits =
        call.getOperandCount() == 1
            ? Integer.valueOf(0)
            : call.isOperandLiteral(1, false)
                ? call.getOperandLiteralValue(1, Integer.class)
                : null;
    if (SqlTypeUtil.isDecimal(type) && digits != null) {
      return CalciteTypes.decimal(
          call.getTypeFactory(), Math.max(0, Math.min(digits, type.getScale())), nullable);
    }
    return call.getTypeFactory().createTypeWithNullability(type, nullable);
  }

  private static RelDataType laterType(SqlOperatorBinding call) {
    ColumnType given = CalciteTypes.ours(call.getOperandType(2));
    return CalciteTypes.of(
        call.getTypeFactory(),
        given != null && ColumnTypes.hasTimeOfDay(given.kind()) ? given : ColumnTypes.TIMESTAMP,
        true);
  }

  /** Tells whether any of the expressions calls a function of sequences, or draws a UUID. */
  static boolean varies(List<RexNode> expressions) {
    return expressions.stream()
        .anyMatch(
            node ->
                node instanceof RexCall call
                    && (call.getOperator() instanceof Varying || varies(call.getOperands())));
  }
}
