package dev.nomt4j.sql.internal.plan.analyze;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlInternalOperator;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.util.SqlBasicVisitor;
import org.apache.calcite.sql.util.SqlShuttle;
import org.apache.calcite.sql.util.SqlVisitor;
import org.apache.calcite.sql.validate.DelegatingScope;
import org.apache.calcite.sql.validate.JoinScope;
import org.apache.calcite.sql.validate.ListScope;
import org.apache.calcite.sql.validate.SelectNamespace;
import org.apache.calcite.sql.validate.SelectScope;
import org.apache.calcite.sql.validate.SqlMonotonicity;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorImpl;
import org.apache.calcite.sql.validate.SqlValidatorNamespace;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.util.Litmus;
import org.jspecify.annotations.Nullable;

/**
 * Calcite's validator, with two kinds of names that it refuses. It knows the columns that USING and
 * NATURAL merge in a select list only. And it wants a subquery's outer columns in its GROUP BY.
 */
final class QueryValidator extends SqlValidatorImpl {
  /** Stands around an outer column, and keeps the check of grouped columns from seeing it. */
  static final SqlOperator OUTER_COLUMN =
      new SqlInternalOperator(
          "OUTER_COLUMN", SqlKind.OTHER, 100, true, ReturnTypes.ARG0, null, OperandTypes.VARIADIC) {
        @Override
        public <R> void acceptCall(
            SqlVisitor<R> visitor,
            SqlCall call,
            boolean onlyExpressions,
            SqlBasicVisitor.ArgHandler<R> operands) {}

        @Override
        public void unparse(
            SqlWriter writer, SqlCall call, int leftPrecedence, int rightPrecedence) {
          call.operand(0).unparse(writer, leftPrecedence, rightPrecedence);
        }

        @Override
        public RelDataType deriveType(
            SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
          return validator.deriveType(scope, call.operand(0));
        }

        @Override
        public void validateCall(
            SqlCall call,
            SqlValidator validator,
            SqlValidatorScope scope,
            SqlValidatorScope operandScope) {}
      };

  private boolean mergesColumns;

  QueryValidator(
      CalciteCatalogReader reader, RelDataTypeFactory types, SqlValidator.Config config) {
    super(Operators.TABLE, reader, types, config);
  }

  @Override
  protected void validateJoin(SqlJoin join, SqlValidatorScope scope) {
    mergesColumns |= join.isNatural() || join.getConditionType() == JoinConditionType.USING;
    super.validateJoin(join, scope);
  }

  @Override
  public SqlNode expand(SqlNode expression, SqlValidatorScope scope) {
    boolean merges = mergesColumns && scope instanceof JoinScope;
    return super.expand(
        merges ? replace(expression, name -> merged(name, scope)) : expression, scope);
  }

  /**
   * Only streams need this, and Calcite takes time for it that doubles with each level of
   * subqueries.
   */
  @Override
  protected SelectNamespace createSelectNamespace(SqlSelect select, SqlNode enclosing) {
    return new SelectNamespace(this, select, enclosing) {
      @Override
      public SqlMonotonicity getMonotonicity(String column) {
        return SqlMonotonicity.NOT_MONOTONIC;
      }
    };
  }

  @Override
  public void validateCall(SqlCall call, SqlValidatorScope scope) {
    super.validateCall(call, scope);
    if (call.getOperator().getName().contains("JSON")) {
      for (SqlNode operand : call.getOperandList()) {
        RelDataType type = operand == null ? null : getValidatedNodeTypeIfKnown(operand);
        if (type != null && hasUnspeakableKey(type)) {
          throw SqlState.NOT_SUPPORTED.failure(
              "a map in JSON whose keys are doubles, rows, collections or variants is not supported");
        }
      }
    }
  }

  /**
   * Jackson would name such a key by Java's {@code toString}, which differs from one JVM to the
   * next.
   */
  private static boolean hasUnspeakableKey(RelDataType type) {
    RelDataType key = type.getKeyType();
    if (key != null && (CalciteTypes.ours(key) == null || SqlTypeUtil.isApproximateNumeric(key))) {
      return true;
    }
    return type.isStruct()
        ? type.getFieldList().stream().anyMatch(field -> hasUnspeakableKey(field.getType()))
        : Stream.of(type.getComponentType(), type.getValueType())
            .anyMatch(part -> part != null && hasUnspeakableKey(part));
  }

  /** This is the first step after FROM. */
  @Override
  protected void validateWhereClause(SqlSelect select) {
    SqlValidatorScope scope = getWhereScope(select);
    if (mergesColumns) {
      if (select.getWhere() != null) {
        select.setWhere(replace(select.getWhere(), name -> merged(name, scope)));
      }
      replaceAfterWhere(select, name -> merged(name, scope));
    }
    Function<SqlIdentifier, SqlNode> hide =
        name ->
            isOuter(name, scope)
                ? OUTER_COLUMN.createCall(
                    name.getParserPosition(), scope.fullyQualify(name).identifier)
                : name;
    SqlNodeList keys = select.getGroup();
    if (isAggregate(select)
        && (keys == null || replace(keys, hide).equalsDeep(keys, Litmus.IGNORE))) {
      replaceAfterWhere(select, hide);
    }
    super.validateWhereClause(select);
  }

  private static void replaceAfterWhere(SqlSelect select, Function<SqlIdentifier, SqlNode> column) {
    Set<String> aliases = new HashSet<>();
    SqlNodeList items = select.getSelectList();
    for (int i = 0; i < items.size(); i++) {
      SqlNode item = items.get(i);
      SqlNode replaced = replace(item, column);
      if (item.getKind() == SqlKind.AS) {
        aliases.add(Names.fold(SqlValidatorUtil.alias(item, i)));
      }
      items.set(
          i,
          item instanceof SqlIdentifier && !replaced.equalsDeep(item, Litmus.IGNORE)
              ? SqlValidatorUtil.addAlias(replaced, SqlValidatorUtil.alias(item, i))
              : replaced);
    }
    Function<SqlIdentifier, SqlNode> unlessAlias =
        name ->
            name.isSimple() && aliases.contains(Names.fold(name.getSimple()))
                ? name
                : column.apply(name);
    if (select.getHaving() != null) {
      select.setHaving(replace(select.getHaving(), unlessAlias));
    }
    if (select.getQualify() != null) {
      select.setQualify(replace(select.getQualify(), unlessAlias));
    }
    for (SqlNodeList list :
        Arrays.asList(select.getGroup(), select.getOrderList(), select.getWindowList())) {
      for (int i = 0; list != null && i < list.size(); i++) {
        list.set(i, replace(list.get(i), unlessAlias));
      }
    }
  }

  /** Replaces the names of columns. A subquery is left until it is validated itself. */
  private static SqlNode replace(SqlNode expression, Function<SqlIdentifier, SqlNode> column) {
    return requireNonNull(
        expression.accept(
            new SqlShuttle() {
              @Override
              public @Nullable SqlNode visit(SqlCall call) {
                if (call.isA(SqlKind.QUERY) || call.getOperator().equals(OUTER_COLUMN)) {
                  return call;
                }
                CallCopyingArgHandler operands = new CallCopyingArgHandler(call, false);
                call.getOperator().acceptCall(this, call, /* onlyExpressions= */ true, operands);
                return operands.result();
              }

              @Override
              public SqlNode visit(SqlIdentifier name) {
                return name.isStar() ? name : column.apply(name);
              }
            }));
  }

  /** Returns the nearest scope whose tables have a column of some name. */
  private @Nullable ListScope owner(SqlIdentifier name, SqlValidatorScope scope) {
    for (SqlValidatorScope at = scope;
        at instanceof DelegatingScope inner;
        at = inner.getParent()) {
      if (at instanceof ListScope tables
          && tables.getChildren().stream().anyMatch(table -> field(table, name) != null)) {
        return tables;
      }
    }
    return null;
  }

  private boolean isOuter(SqlIdentifier name, SqlValidatorScope scope) {
    if (name.isSimple()) {
      ListScope owner = owner(name, scope);
      return owner != null && !owner.equals(scope);
    }
    SqlValidatorScope.ResolvedImpl found = new SqlValidatorScope.ResolvedImpl();
    scope.resolve(name.names.subList(0, 1), getCatalogReader().nameMatcher(), false, found);
    return found.count() == 1
        && scope instanceof ListScope own
        && !own.getChildren().contains(found.only().namespace);
  }

  private SqlNode merged(SqlIdentifier name, SqlValidatorScope scope) {
    ListScope owner = name.isSimple() ? owner(name, scope) : null;
    if (owner == null
        || !(owner instanceof SelectScope || owner instanceof JoinScope)
        || owner.getChildren().stream().filter(table -> field(table, name) != null).count() == 1) {
      return name;
    }
    SqlNode from = owner.getNode() instanceof SqlSelect select ? select.getFrom() : owner.getNode();
    List<Meaning> meanings = meanings(requireNonNull(from), name, owner, new int[1]);
    return meanings.size() == 1 ? meanings.get(0).expression : name;
  }

  private record Meaning(SqlNode expression, RelDataType type) {}

  private @Nullable RelDataTypeField field(SqlValidatorNamespace table, SqlIdentifier name) {
    return getCatalogReader().nameMatcher().field(table.getRowType(), name.getSimple());
  }

  /** Returns what a name can mean in a part of FROM, whose first table is the scope's next. */
  private List<Meaning> meanings(SqlNode from, SqlIdentifier name, ListScope scope, int[] next) {
    if (!(from instanceof SqlJoin join)) {
      int table = next[0]++;
      RelDataTypeField field = field(scope.getChildren().get(table), name);
      return field == null
          ? List.of()
          : List.of(
              new Meaning(
                  new SqlIdentifier(
                      Arrays.asList(SqlValidatorUtil.alias(from, table), field.getName()),
                      name.getParserPosition()),
                  field.getType()));
    }
    List<Meaning> left = meanings(join.getLeft(), name, scope, next);
    List<Meaning> right = meanings(join.getRight(), name, scope, next);
    boolean merged =
        join.isNatural()
            || (join.getConditionType() == JoinConditionType.USING
                && join.getCondition() instanceof SqlNodeList using
                && SqlIdentifier.simpleNames(using).stream()
                    .anyMatch(column -> Names.same(column, name.getSimple())));
    if (!merged || left.size() != 1 || right.size() != 1) {
      return Stream.concat(left.stream(), right.stream()).toList();
    }
    RelDataType type = left.get(0).type;
    boolean alike = SqlTypeUtil.equalSansNullability(getTypeFactory(), type, right.get(0).type);
    return alike && (join.getJoinType() == JoinType.INNER || join.getJoinType() == JoinType.LEFT)
        ? left
        : List.of(
            new Meaning(
                new SqlCase(
                    name.getParserPosition(),
                    null,
                    SqlNodeList.of(
                        SqlStdOperatorTable.IS_NOT_NULL.createCall(
                            name.getParserPosition(), left.get(0).expression)),
                    SqlNodeList.of(SqlNode.clone(left.get(0).expression)),
                    right.get(0).expression),
                type));
  }
}
