package dev.nomt4j.sql.internal.plan.access;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.plan.analyze.Operators;
import dev.nomt4j.sql.internal.plan.analyze.QuerySchema;
import dev.nomt4j.sql.internal.plan.analyze.Rels;
import dev.nomt4j.sql.internal.plan.analyze.Statistics;
import dev.nomt4j.sql.internal.plan.operator.PlanExecution;
import dev.nomt4j.sql.internal.plan.run.SourceNode;
import dev.nomt4j.sql.internal.value.Cursors;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.jspecify.annotations.Nullable;

/** Chooses how each table is read: by key, by index or in full, and in which order. */
public final class Optimizer {
  private static final double NO_LIMIT = Double.POSITIVE_INFINITY;

  /** What a limit is taken to be when it is a parameter. */
  private static final double USUAL_LIMIT = 20;

  private final Statistics statistics;

  public Optimizer(Statistics statistics) {
    this.statistics = statistics;
  }

  public RelNode optimize(RelNode rel) {
    if (!statistics.definesOrder() && OrderNeeds.showsInputOrder(rel)) {
      return new Optimizer(statistics.inDefinedOrder()).optimize(rel);
    }
    RelNode better = null;
    if (JoinGraph.canFlatten(rel)
        && (!(rel instanceof TableScan) || QuerySchema.Leaf.of(rel) != null)) {
      better = new JoinOrder(this, new JoinGraph(rel)).build();
    } else if (rel instanceof Sort sort) {
      better = withoutSorting(sort);
    } else if (rel instanceof Aggregate aggregate) {
      better = rowCount(aggregate);
      better = better != null ? better : extremeByIndex(aggregate);
    } else if (rel instanceof LogicalJoin join && join.getJoinType() == JoinRelType.LEFT) {
      better = leftJoin(join);
    }
    return better != null ? better : Rels.withInputs(rel, this::optimize);
  }

  boolean definesOrder() {
    return statistics.definesOrder();
  }

  AccessPath access(TableDef table, List<RexNode> conjuncts) {
    return AccessPath.choose(table, conjuncts, List.of(), NO_LIMIT, statistics);
  }

  /** Reads a source, under conditions on its own fields. */
  RelNode read(JoinGraph.Source source, List<RexNode> conjuncts) {
    TableDef table = source.table();
    QuerySchema.Leaf leaf = QuerySchema.Leaf.of(source.rel());
    if (table != null) {
      return read(source, access(table, conjuncts), conjuncts);
    } else if (leaf == null) {
      return Rels.filter(optimize(source.rel()), conjuncts);
    }
    return Rels.filter(
        new SourceNode(
            source.rel().getCluster(),
            leaf.listing == null ? "GivenRows" : "InformationSchema",
            Map.of(),
            source.rel().getRowType(),
            USUAL_LIMIT,
            List.of(),
            (run, none) ->
                Cursors.<@Nullable Object[], @Nullable Object[]>map(
                    givenRows(leaf, run).iterator(), row -> leaf.toCalcite(row, null))),
        conjuncts);
  }

  private static List<@Nullable Object[]> givenRows(QuerySchema.Leaf leaf, PlanExecution run) {
    if (leaf.listing == null) {
      return run.input(leaf.input);
    }
    List<@Nullable Object[]> rows = leaf.listing.rows(run.context(), run.txState());
    run.work().charge(1L + rows.size());
    return rows;
  }

  RelNode read(JoinGraph.Source source, AccessPath access, List<RexNode> conjuncts) {
    return read(source, access, conjuncts, statistics.definesOrder());
  }

  private static RelNode read(
      JoinGraph.Source source, AccessPath access, List<RexNode> conjuncts, boolean inKeyOrder) {
    RelNode scan = source.rel();
    // The direct path reads nothing to compare a key with NULL, and a plan must cost the same.
    RelNode rows =
        conjuncts.stream()
                .anyMatch(conjunct -> neverHolds(conjunct, requireNonNull(source.table())))
            ? new SourceNode(
                scan.getCluster(),
                "NoRows",
                Map.of(),
                scan.getRowType(),
                access.plan().rows(),
                List.of(),
                (run, none) -> Collections.emptyIterator())
            : access.toRel(
                scan,
                requireNonNull(QuerySchema.Leaf.of(scan)),
                requireNonNull(source.table()),
                inKeyOrder);
    return Rels.filter(rows, conjuncts);
  }

  private static boolean neverHolds(RexNode condition, TableDef table) {
    if (condition instanceof RexCall call && call.isA(SqlKind.OR)) {
      return call.getOperands().stream().allMatch(branch -> neverHolds(branch, table));
    } else if (condition instanceof RexCall call && call.isA(SqlKind.AND)) {
      return call.getOperands().stream().anyMatch(part -> neverHolds(part, table));
    } else if (condition instanceof RexCall call
        && call.isA(SqlKind.IS_NULL)
        && call.getOperands().get(0) instanceof RexInputRef field) {
      return !table.columns().get(field.getIndex()).nullable();
    }
    return condition.isAlwaysFalse() || isNull(condition);
  }

  private static boolean isNull(RexNode node) {
    if (node instanceof RexCall call
        && (call.isA(SqlKind.ORDER_COMPARISON)
            || call.isA(SqlKind.EQUALS)
            || call.isA(SqlKind.NOT_EQUALS)
            || call.isA(SqlKind.NOT)
            || call.isA(SqlKind.CAST)
            || call.getOperator().equals(Operators.FOLD))) {
      return call.getOperands().stream().anyMatch(Optimizer::isNull);
    }
    return node instanceof RexLiteral literal && literal.isNull();
  }

  private RelNode read(JoinGraph graph, AccessPath access) {
    return Rels.project(
        read(graph.sources.get(0), access, graph.conjuncts), graph.outputs, graph.rowType);
  }

  private @Nullable RelNode withoutSorting(Sort sort) {
    JoinGraph graph = new JoinGraph(sort.getInput());
    TableDef table = graph.soleTable();
    if (table == null || sort.getCollation().getKeys().isEmpty()) {
      return null;
    }
    List<AccessPath.SortKey> order = new ArrayList<>();
    for (RelFieldCollation key : sort.getCollation().getFieldCollations()) {
      boolean descending = key.getDirection().isDescending();
      order.add(
          new AccessPath.SortKey(
              graph.outputs.get(key.getFieldIndex()),
              descending,
              descending == (key.nullDirection == RelFieldCollation.NullDirection.LAST)));
    }
    AccessPath access =
        AccessPath.choose(
            table,
            graph.conjuncts,
            order,
            sort.fetch == null ? NO_LIMIT : count(sort.fetch) + count(sort.offset),
            statistics);
    boolean ordered = access.plan().ordered();
    if (!statistics.forWrite() && !ordered && access.bounds().isEmpty() && hasPlainKey(table)) {
      return sortedWithTiesByKey(sort, graph, access);
    }
    RelNode input = read(graph, access);
    return ordered && sort.fetch == null && sort.offset == null
        ? input
        : LogicalSort.create(
            input, ordered ? RelCollations.EMPTY : sort.getCollation(), sort.offset, sort.fetch);
  }

  private static boolean hasPlainKey(TableDef table) {
    return !table.hasHiddenKey()
        && table.primary().parts().stream().allMatch(part -> part.collation().isBinary());
  }

  /** Gives what sorting a scan in key order would, from the quicker scan in any order. */
  private static RelNode sortedWithTiesByKey(Sort sort, JoinGraph graph, AccessPath fullScan) {
    RelNode rows = read(graph.sources.get(0), fullScan, graph.conjuncts, false);
    List<RexNode> fields = new ArrayList<>(graph.outputs);
    List<RelFieldCollation> keys = new ArrayList<>(sort.getCollation().getFieldCollations());
    for (IndexDef.Part part : fullScan.index().parts()) {
      RexNode column = RexInputRef.of(part.position(), rows.getRowType());
      if (!fields.contains(column)) {
        fields.add(column);
      }
      int field = fields.indexOf(column);
      if (keys.stream().noneMatch(key -> key.getFieldIndex() == field)) {
        keys.add(
            new RelFieldCollation(
                field,
                part.descending()
                    ? RelFieldCollation.Direction.DESCENDING
                    : RelFieldCollation.Direction.ASCENDING));
      }
    }
    RelNode sorted =
        LogicalSort.create(
            Rels.project(rows, fields), RelCollations.of(keys), sort.offset, sort.fetch);
    return Rels.project(sorted, Rels.fields(sorted), sort.getRowType());
  }

  private static double count(@Nullable RexNode rows) {
    return rows == null
        ? 0
        : rows instanceof RexLiteral literal
            ? RexLiteral.numberValue(literal).doubleValue()
            : USUAL_LIMIT;
  }

  /**
   * Takes COUNT(*) of a whole table from the count that is kept. A user's module may only estimate
   * that.
   */
  private static @Nullable RelNode rowCount(Aggregate aggregate) {
    List<AggregateCall> calls = aggregate.getAggCallList();
    if (aggregate.getGroupCount() > 0
        || aggregate.getGroupSets().size() > 1
        || calls.isEmpty()
        || !calls.stream()
            .allMatch(
                call ->
                    call.getAggregation().getKind() == SqlKind.COUNT
                        && call.getArgList().isEmpty()
                        && !call.hasFilter()
                        && !call.isDistinct())) {
      return null;
    }
    JoinGraph graph = new JoinGraph(aggregate.getInput());
    TableDef table = graph.soleTable();
    if (table == null
        || !graph.conjuncts.isEmpty()
        || !Set.of(Catalog.MAIN, Catalog.LOCAL, Catalog.MEMORY).contains(table.schema())) {
      return null;
    }
    return new SourceNode(
        aggregate.getCluster(),
        "RowCount",
        Map.of("table", table),
        aggregate.getRowType(),
        1,
        List.of(),
        (run, none) -> {
          run.work().seek();
          return Collections.<@Nullable Object[]>singleton(
                  Collections.nCopies(calls.size(), run.txState().read(table).count()).toArray())
              .iterator();
        });
  }

  /** Reads a lone MIN or MAX from one end of an index. */
  private @Nullable RelNode extremeByIndex(Aggregate aggregate) {
    AggregateCall call =
        aggregate.getGroupCount() == 0 && aggregate.getAggCallList().size() == 1
            ? aggregate.getAggCallList().get(0)
            : null;
    SqlKind kind =
        call == null || call.hasFilter() ? SqlKind.OTHER : call.getAggregation().getKind();
    JoinGraph graph = new JoinGraph(aggregate.getInput());
    TableDef table = graph.soleTable();
    if (call == null || table == null || (kind != SqlKind.MIN && kind != SqlKind.MAX)) {
      return null;
    }
    RexBuilder rex = aggregate.getCluster().getRexBuilder();
    RexNode column = graph.outputs.get(call.getArgList().get(0));
    AccessPath access =
        AccessPath.choose(
            table,
            graph.conjuncts,
            List.of(new AccessPath.SortKey(column, kind == SqlKind.MAX, true)),
            1,
            statistics);
    if (!access.plan().ordered()) {
      return null;
    }
    graph.conjuncts.add(rex.makeCall(SqlStdOperatorTable.IS_NOT_NULL, column));
    return aggregate.copy(
        aggregate.getTraitSet(),
        List.of(
            LogicalSort.create(
                read(graph, access),
                RelCollations.EMPTY,
                null,
                rex.makeExactLiteral(BigDecimal.ONE))));
  }

  private @Nullable RelNode leftJoin(Join join) {
    JoinGraph right = new JoinGraph(join.getRight());
    TableDef table = right.soleTable();
    if (table == null) {
      return null;
    }

    RelNode left = optimize(join.getLeft());
    RexBuilder rex = join.getCluster().getRexBuilder();
    AccessPath whole = access(table, right.conjuncts);
    RelNode scanned = read(right, whole);
    OuterRow outer = new OuterRow(left);
    int width = left.getRowType().getFieldCount();
    right.conjuncts.addAll(
        Rels.conjuncts(
            rex,
            Rels.mapFields(
                join.getCondition(),
                field -> field < width ? outer.field(field) : right.outputs.get(field - width))));
    AccessPath lookup = access(table, right.conjuncts);
    if (outer.rows() * lookup.plan().cost() < whole.plan().cost() + outer.rows()
        && outer.isUsed()) {
      RelNode joined = outer.join(read(right, lookup), JoinRelType.LEFT);
      return Rels.project(joined, Rels.fields(joined), join.getRowType());
    }
    return join.copy(join.getTraitSet(), List.of(left, scanned));
  }
}
