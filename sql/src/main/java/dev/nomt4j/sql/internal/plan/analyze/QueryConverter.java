package dev.nomt4j.sql.internal.plan.analyze;

import dev.nomt4j.sql.internal.value.SqlState;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.RepeatUnion;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlQuantifyOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SelectScope;
import org.apache.calcite.sql.validate.SqlQualified;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorNamespace;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.sql2rel.StandardConvertletTable;
import org.jspecify.annotations.Nullable;

/**
 * Calcite's converter from a validated query to algebra, except for subqueries and tests of rows.
 * Calcite would leave a subquery's outer columns as numbers of fields, which its later steps get
 * wrong in many ways. Here each is converted where it belongs, and becomes an operand of the {@link
 * Subquery}.
 */
final class QueryConverter extends SqlToRelConverter {
  private final QuerySize size;

  /** The subqueries that are being converted, outermost first. */
  private List<Open> open = new ArrayList<>();

  /** A subquery, where it stands, and the values that it takes from there. */
  private record Open(int id, Blackboard host, List<RexNode> outerValues) {}

  QueryConverter(
      SqlValidator validator,
      CalciteCatalogReader reader,
      RelOptCluster cluster,
      SqlToRelConverter.Config config,
      QuerySize size) {
    super(null, validator, reader, cluster, StandardConvertletTable.INSTANCE, config);
    this.size = size;
  }

  @Override
  protected void convertFrom(Blackboard bb, @Nullable SqlNode from, @Nullable List<String> names) {
    size.countSource();
    super.convertFrom(bb, from, names);
  }

  /**
   * Calcite copies an inner query's expression to each use of its column. One that takes a new
   * value at each call gets an OFFSET 0 above it, which nothing is moved through.
   */
  @Override
  protected RelRoot convertQueryRecursive(
      SqlNode query, boolean top, @Nullable RelDataType targetRowType) {
    RelRoot root = super.convertQueryRecursive(query, top, targetRowType);
    return !top && root.rel instanceof Project project && Operators.varies(project.getProjects())
        ? root.withRel(LogicalSort.create(project, RelCollations.EMPTY, number(0), null))
        : root;
  }

  @Override
  protected @Nullable RexNode convertExtendedExpression(SqlNode node, Blackboard bb) {
    size.countTerm();
    if (node instanceof SqlIdentifier name) {
      RexNode outer = open.isEmpty() ? null : outerValue(name, bb);
      // A group's keys were looked up before, and Calcite does not check the columns in a subquery.
      if (outer == null
          && bb.root instanceof Aggregate
          && !leaves.containsKey(bb.root)
          && bb.getValidator().makeNullaryCall(name) == null
          && isOwn(name, bb)) {
        throw SqlState.INVALID.failure(
            "a subquery uses " + name + ", which is not a key of GROUP BY");
      }
      return outer;
    }
    if (!(node instanceof SqlCall call)) {
      return null;
    } else if (call.getOperator().equals(QueryValidator.OUTER_COLUMN)) {
      return bb.convertExpression(call.operand(0));
    }
    return switch (call.getKind()) {
      case IS_DISTINCT_FROM, IS_NOT_DISTINCT_FROM -> distinction(call, bb);
      case EQUALS -> isRow(call.operand(0)) && isRow(call.operand(1)) ? equalRows(call, bb) : null;
      case IS_NULL, IS_NOT_NULL ->
          call.operand(0).getKind() == SqlKind.ROW ? nullTest(call, bb) : null;
      case IN, NOT_IN, SOME, ALL ->
          call.operand(1).isA(SqlKind.QUERY) ? quantified(call, bb) : null;
      case OVERLAPS -> isRow(call.operand(0)) && isRow(call.operand(1)) ? overlaps(call, bb) : null;
      case EXISTS -> subquery(Subquery.Use.EXISTS, call, bb, RexSubQuery::exists);
      case UNIQUE -> subquery(Subquery.Use.UNIQUE, call, bb, RexSubQuery::unique);
      case SCALAR_QUERY -> subquery(Subquery.Use.VALUE, call, bb, RexSubQuery::scalar);
      case ARRAY_QUERY_CONSTRUCTOR -> subquery(Subquery.Use.ARRAY, call, bb, RexSubQuery::array);
      case MULTISET_QUERY_CONSTRUCTOR ->
          subquery(Subquery.Use.ARRAY, call, bb, RexSubQuery::multiset);
      case MAP_QUERY_CONSTRUCTOR -> subquery(Subquery.Use.MAP, call, bb, RexSubQuery::map);
      default -> null;
    };
  }

  /**
   * The validator gives a recursion's decimals the digits of its first part, and the algebra gives
   * them more. No value changes.
   */
  @Override
  protected RelNode convertSetOp(SqlCall call) {
    RelNode rel = super.convertSetOp(call);
    if (!(rel instanceof RepeatUnion union)) {
      return rel;
    }
    RelDataTypeFactory.Builder row = typeFactory.builder();
    for (RelDataTypeField field : union.getRowType().getFieldList()) {
      RelDataType made = field.getType();
      RelDataType first =
          union.getSeedRel().getRowType().getFieldList().get(field.getIndex()).getType();
      boolean wider =
          SqlTypeUtil.isDecimal(made)
              && SqlTypeUtil.isDecimal(first)
              && made.getScale() == first.getScale();
      row.add(
          field.getName(),
          wider ? typeFactory.createTypeWithNullability(first, made.isNullable()) : made);
    }
    return Rels.project(rel, Rels.fields(rel), row.build());
  }

  /** Calcite would write this out, and wrongly for rows. */
  private RexNode distinction(SqlCall call, Blackboard bb) {
    List<RexNode> pairs =
        RowValues.pairs(
            rexBuilder,
            call.getOperator(),
            bb.convertExpression(call.operand(0)),
            bb.convertExpression(call.operand(1)));
    return call.getKind() == SqlKind.IS_DISTINCT_FROM
        ? RexUtil.composeDisjunction(rexBuilder, pairs)
        : RexUtil.composeConjunction(rexBuilder, pairs);
  }

  /** A period has its start but not its end, and Calcite gives it both. */
  private RexNode overlaps(SqlCall call, Blackboard bb) {
    List<RexNode> a = period(bb.convertExpression(call.operand(0)));
    List<RexNode> b = period(bb.convertExpression(call.operand(1)));
    return rexBuilder.makeCall(
        SqlStdOperatorTable.OR,
        compare(SqlStdOperatorTable.EQUALS, a.get(0), b.get(0)),
        rexBuilder.makeCall(
            SqlStdOperatorTable.AND,
            compare(SqlStdOperatorTable.LESS_THAN, a.get(0), b.get(1)),
            compare(SqlStdOperatorTable.LESS_THAN, b.get(0), a.get(1))));
  }

  /** Returns a period's earlier and later end. */
  private List<RexNode> period(RexNode row) {
    RexNode first = RowValues.field(rexBuilder, row, 0);
    RexNode given = RowValues.field(rexBuilder, row, 1);
    RexNode second =
        SqlTypeUtil.isInterval(given.getType())
            ? rexBuilder.makeCall(SqlStdOperatorTable.DATETIME_PLUS, first, given)
            : given;
    RexNode from = RowValues.comparable(rexBuilder, first, second.getType());
    RexNode to = RowValues.comparable(rexBuilder, second, first.getType());
    RexNode backward = rexBuilder.makeCall(SqlStdOperatorTable.GREATER_THAN, from, to);
    return List.of(
        rexBuilder.makeCall(SqlStdOperatorTable.CASE, backward, to, from),
        rexBuilder.makeCall(SqlStdOperatorTable.CASE, backward, from, to));
  }

  private RexNode compare(SqlOperator comparison, RexNode a, RexNode b) {
    return RowValues.pairs(rexBuilder, comparison, a, b).get(0);
  }

  private static boolean isRow(SqlNode value) {
    return value.getKind() == SqlKind.ROW
        || (value.getKind() == SqlKind.CAST && isRow(((SqlCall) value).operand(0)));
  }

  /** Calcite looks for constants in equalities before our passes run, and fails on rows. */
  private RexNode equalRows(SqlCall call, Blackboard bb) {
    return RexUtil.composeConjunction(
        rexBuilder,
        RowValues.pairs(
            rexBuilder,
            SqlStdOperatorTable.EQUALS,
            bb.convertExpression(call.operand(0)),
            bb.convertExpression(call.operand(1))));
  }

  /** A row that is written out is NULL if all of its fields are, and NOT NULL if none is. */
  private RexNode nullTest(SqlCall call, Blackboard bb) {
    return RexUtil.composeConjunction(
        rexBuilder,
        RowValues.fields(rexBuilder, bb.convertExpression(call.operand(0))).stream()
            .map(field -> rexBuilder.makeCall(call.getOperator(), field))
            .toList());
  }

  /** Takes the type of the result from Calcite's form of the same subquery. */
  private RexNode subquery(
      Subquery.Use use, SqlCall call, Blackboard host, Function<RelNode, RexNode> calcites) {
    Open query = new Open(size.nextSubquery(), host, new ArrayList<>());
    RelNode rel =
        body(query, call.operand(0), use == Subquery.Use.ARRAY || use == Subquery.Use.MAP);
    while (use == Subquery.Use.EXISTS
        && (rel instanceof Project
            || (rel instanceof Sort sort && sort.fetch == null && sort.offset == null))) {
      rel = rel.getInput(0);
    }
    return rexBuilder.makeCall(
        calcites.apply(rel).getType(),
        new Subquery(query.id, use, SqlKind.EQUALS, rel),
        query.outerValues);
  }

  private RexNode quantified(SqlCall call, Blackboard host) {
    List<RexNode> left = RowValues.fields(rexBuilder, host.convertExpression(call.operand(0)));
    Open query = new Open(size.nextSubquery(), host, new ArrayList<>());
    RelNode rel = body(query, call.operand(1), false);
    List<RexNode> right = new ArrayList<>();
    Rels.fields(rel).forEach(field -> right.addAll(RowValues.fields(rexBuilder, field)));
    if (left.size() != right.size()) {
      throw SqlState.INVALID.failure(
          left.size() + " values cannot be compared with " + right.size());
    }
    List<RexNode> operands = new ArrayList<>();
    boolean nullable = false;
    for (int i = 0; i < left.size(); i++) {
      operands.add(RowValues.comparable(rexBuilder, left.get(i), right.get(i).getType()));
      right.set(i, RowValues.comparable(rexBuilder, right.get(i), left.get(i).getType()));
      nullable |= left.get(i).getType().isNullable() || right.get(i).getType().isNullable();
    }
    operands.addAll(query.outerValues);
    SqlKind comparison =
        call.getOperator() instanceof SqlQuantifyOperator quantifier
            ? quantifier.comparisonKind
            : SqlKind.EQUALS;
    RexNode some =
        rexBuilder.makeCall(
            typeFactory.createTypeWithNullability(
                typeFactory.createSqlType(SqlTypeName.BOOLEAN), nullable),
            new Subquery(
                query.id,
                Subquery.Use.SOME,
                call.getKind() == SqlKind.ALL ? comparison.negateNullSafe() : comparison,
                Rels.project(rel, right)),
            operands);
    return call.getKind() == SqlKind.ALL || call.getKind() == SqlKind.NOT_IN
        ? rexBuilder.makeCall(SqlStdOperatorTable.NOT, some)
        : some;
  }

  private RelNode body(Open query, SqlNode select, boolean ordered) {
    open.add(query);
    RelNode rel =
        ordered
            ? convertQuery(select, false, true).project()
            : convertQueryRecursive(select, false, null).rel;
    open.remove(open.size() - 1);
    return rel;
  }

  /** Returns null if the name is of a column of the innermost subquery. */
  private @Nullable RexNode outerValue(SqlIdentifier name, Blackboard bb) {
    if (bb.getValidator().makeNullaryCall(name) != null) {
      return null;
    }
    SqlQualified column = bb.scope.fullyQualify(name);
    SqlValidatorNamespace table = table(bb, column);
    int owner = 0;
    while (owner < open.size()
        && (table == null || !table.equals(table(open.get(owner).host, column)))) {
      owner++;
    }
    if (owner == open.size()) {
      return null;
    }
    List<Open> all = open;
    Blackboard host = all.get(owner).host;
    open = new ArrayList<>(all.subList(0, owner));
    RexNode value = host.convertExpression(column.identifier);
    open = all;
    for (Open query : all.subList(owner, all.size())) {
      if (!query.outerValues.contains(value)) {
        query.outerValues.add(value);
      }
      value =
          rexBuilder.makeCall(
              value.getType(),
              Operators.OUTER,
              List.of(number(query.id), number(query.outerValues.indexOf(value))));
    }
    return value;
  }

  private static boolean isOwn(SqlIdentifier name, Blackboard bb) {
    SelectScope select = SqlValidatorUtil.getEnclosingSelectScope(bb.scope);
    return select != null && select.getChildren().contains(table(bb, bb.scope.fullyQualify(name)));
  }

  private RexNode number(int value) {
    return rexBuilder.makeExactLiteral(BigDecimal.valueOf(value));
  }

  /** Returns what a column's qualifier means in some place, if anything. */
  private static @Nullable SqlValidatorNamespace table(Blackboard place, SqlQualified column) {
    SqlValidatorScope.ResolvedImpl found = new SqlValidatorScope.ResolvedImpl();
    place.scope.resolve(
        column.prefix(), place.getValidator().getCatalogReader().nameMatcher(), false, found);
    return found.count() == 1 ? found.only().namespace : null;
  }
}
