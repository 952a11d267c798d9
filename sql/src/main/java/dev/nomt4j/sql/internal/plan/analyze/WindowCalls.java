package dev.nomt4j.sql.internal.plan.analyze;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.query.GroupsFrames;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlWindow;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeTransforms;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql.util.SqlShuttle;
import org.jspecify.annotations.Nullable;

/**
 * Prepares a parsed query's window functions, where Calcite would refuse or misread them.
 *
 * <p>Each becomes a {@link Twin} of Calcite's function. A FILTER moves into the argument, and a
 * window that extends another keeps its frame.
 */
public final class WindowCalls extends SqlShuttle {
  /** Stands around an offset of a GROUPS frame, which Calcite's parser is given as ROWS. */
  public static final SqlFunction GROUPS =
      new SqlFunction(
          GroupsFrames.MARK,
          SqlKind.OTHER_FUNCTION,
          ReturnTypes.ARG0,
          null,
          OperandTypes.ANY,
          SqlFunctionCategory.SYSTEM);

  /** These give NULL for a single row or for a NULL, so they need their twins in a group too. */
  private static final Set<SqlKind> OFTEN_NULL =
      Set.of(
          SqlKind.VAR_SAMP,
          SqlKind.STDDEV_SAMP,
          SqlKind.COVAR_POP,
          SqlKind.COVAR_SAMP,
          SqlKind.REGR_SXX,
          SqlKind.REGR_SYY);

  private static final Set<SqlKind> NEVER_NULL =
      Set.of(
          SqlKind.ROW_NUMBER,
          SqlKind.RANK,
          SqlKind.DENSE_RANK,
          SqlKind.PERCENT_RANK,
          SqlKind.CUME_DIST);

  private static final Map<String, Twin> TWINS = twins();

  /** The functions that this class brings into a query. */
  static final SqlOperatorTable TABLE =
      SqlOperatorTables.of(
          Stream.<SqlOperator>concat(Stream.of(GROUPS), TWINS.values().stream().distinct())
              .toList());

  /** The named windows of the SELECT at hand. */
  private SqlNodeList named = SqlNodeList.EMPTY;

  /**
   * A function like one of Calcite's, under a hidden name. Calcite does not expand it into sums,
   * lets it have any window, and does not take it that every frame has a row.
   */
  private static final class Twin extends SqlAggFunction {
    private final SqlAggFunction original;

    Twin(SqlAggFunction original) {
      super(
          Names.HIDDEN + original.getName(),
          null,
          original.getKind(),
          NEVER_NULL.contains(original.getKind())
              ? requireNonNull(original.getReturnTypeInference())
              : requireNonNull(original.getReturnTypeInference())
                  .andThen(SqlTypeTransforms.FORCE_NULLABLE),
          original.getOperandTypeInference(),
          original.getKind() == SqlKind.NTILE
              ? OperandTypes.INTEGER
              : original.getOperandTypeChecker(),
          original.getFunctionType(),
          /* requiresOrder= */ false,
          original.requiresOver(),
          original.requiresGroupOrder());
      this.original = original;
    }

    @Override
    public boolean allowsNullTreatment() {
      return original.allowsNullTreatment();
    }
  }

  private WindowCalls() {}

  private static Map<String, Twin> twins() {
    Map<String, Twin> twins = new TreeMap<>();
    Set<String> keptAsTheyAre = Set.of("COUNT", "REGR_COUNT", "COLLECT", "FUSION", "INTERSECTION");
    Stream.concat(
            SqlStdOperatorTable.instance().getOperatorList().stream(),
            Stream.of(SqlLibraryOperators.BOOL_AND, SqlLibraryOperators.BOOL_OR))
        .forEach(
            operator -> {
              if (operator instanceof SqlAggFunction function
                  && function.getReturnTypeInference() != null
                  && !keptAsTheyAre.contains(function.getName())
                  && !function.getName().matches("JSON_.*|GROUP.*|PERCENTILE_.*|APPROX_.*|\\$.*")) {
                twins.put(function.getName(), new Twin(function));
              }
            });
    twins.put("STRING_AGG", requireNonNull(twins.get("LISTAGG")));
    twins.put("GROUP_CONCAT", requireNonNull(twins.get("LISTAGG")));
    return twins;
  }

  static SqlNode prepare(SqlNode query) {
    return requireNonNull(query.accept(new WindowCalls()));
  }

  @Override
  public @Nullable SqlNode visit(SqlCall original) {
    SqlNodeList outer = named;
    SqlNode query = original instanceof SqlOrderBy sorted ? sorted.query : original;
    if ((query instanceof SqlWith with ? with.body : query) instanceof SqlSelect select) {
      named = select.getWindowList();
    }
    SqlCall call = (SqlCall) requireNonNull(super.visit(original));
    if (call instanceof SqlWindow window) {
      call = withOwnFrame(window);
    } else if (call.getKind() == SqlKind.OVER) {
      call = withOperands(call, List.of(windowed(call.operand(0)), call.operand(1)));
    } else {
      Twin twin = twinOf(call);
      call = twin != null && OFTEN_NULL.contains(twin.getKind()) ? as(twin, call) : call;
    }
    named = outer;
    return call;
  }

  private static @Nullable Twin twinOf(SqlCall call) {
    return call.getOperator() instanceof SqlFunction function
        ? TWINS.get(Names.upperAscii(function.getName()))
        : null;
  }

  private static SqlCall as(SqlOperator operator, SqlCall call) {
    return operator.createCall(
        call.getFunctionQuantifier(), call.getParserPosition(), call.getOperandList());
  }

  private static SqlCall withOperands(SqlCall call, List<SqlNode> operands) {
    return call.getOperator()
        .createCall(call.getFunctionQuantifier(), call.getParserPosition(), operands);
  }

  private static SqlNode windowed(SqlNode function) {
    if (!(function instanceof SqlCall call)) {
      return function;
    }
    return switch (call.getKind()) {
      case IGNORE_NULLS, RESPECT_NULLS -> withOperands(call, List.of(windowed(call.operand(0))));
      case FILTER -> filtered((SqlCall) windowed(call.operand(0)), call.operand(1));
      default -> {
        Twin twin = twinOf(call);
        yield twin == null ? call : as(twin, withPlainSeparator(call));
      }
    };
  }

  /** GROUP_CONCAT's SEPARATOR becomes a second argument. */
  private static SqlCall withPlainSeparator(SqlCall call) {
    List<SqlNode> operands = new ArrayList<>();
    for (SqlNode operand : call.getOperandList()) {
      if (operand instanceof SqlNodeList) {
        throw SqlState.NOT_SUPPORTED.failure(
            "a window function takes its order from the window, and can have no ORDER BY of its own");
      }
      operands.add(
          operand.getKind() == SqlKind.SEPARATOR ? ((SqlCall) operand).operand(0) : operand);
    }
    return withOperands(call, operands);
  }

  /** An aggregate leaves out a row whose first argument is NULL, so the filter can make it NULL. */
  private static SqlCall filtered(SqlCall call, SqlNode condition) {
    if (call.getOperator() instanceof Twin twin && twin.original.requiresOver()) {
      throw SqlState.NOT_SUPPORTED.failure(twin.original.getName() + " cannot have a FILTER");
    }
    SqlParserPos place = call.getParserPosition();
    List<SqlNode> operands = new ArrayList<>(call.getOperandList());
    SqlNode value =
        operands.isEmpty() || (operands.get(0) instanceof SqlIdentifier name && name.isStar())
            ? SqlLiteral.createBoolean(true, place)
            : operands.get(0);
    SqlNode guarded =
        SqlCase.createSwitched(place, null, SqlNodeList.of(condition), SqlNodeList.of(value), null);
    if (operands.isEmpty()) {
      operands.add(guarded);
    } else {
      operands.set(0, guarded);
    }
    return withOperands(call, operands);
  }

  /**
   * Calcite would give the window the frame and the EXCLUDE of the one that it extends, so that is
   * copied in.
   */
  private SqlWindow withOwnFrame(SqlWindow window) {
    if (window.getLowerBound() == null && SqlWindow.isExcludeNoOthers(window.getExclude())) {
      return window;
    }
    for (int depth = 0; depth < named.size(); depth++) {
      SqlWindow base = find(window.getRefName());
      // What may not be combined is left for the validator to refuse.
      if (base == null
          || base.getLowerBound() != null
          || !window.getPartitionList().isEmpty()
          || (!base.getOrderList().isEmpty() && !window.getOrderList().isEmpty())) {
        break;
      }
      window.setOperand(1, base.getRefName());
      window.setPartitionList(base.getPartitionList());
      window.setOrderList(
          base.getOrderList().isEmpty() ? window.getOrderList() : base.getOrderList());
    }
    return window;
  }

  private @Nullable SqlWindow find(@Nullable SqlIdentifier name) {
    for (SqlNode node : named) {
      SqlIdentifier declared = ((SqlWindow) node).getDeclName();
      if (name != null && declared != null && Names.same(declared.getSimple(), name.getSimple())) {
        return (SqlWindow) node;
      }
    }
    return null;
  }
}
