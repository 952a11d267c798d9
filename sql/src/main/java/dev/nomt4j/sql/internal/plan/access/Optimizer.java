package dev.nomt4j.sql.internal.plan.access;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.plan.analyze.QuerySchema;
import dev.nomt4j.sql.internal.plan.analyze.Rels;
import dev.nomt4j.sql.internal.plan.analyze.Statistics;
import dev.nomt4j.sql.internal.plan.run.SourceNode;
import dev.nomt4j.sql.internal.value.Cursors;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
    RelNode better = null;
    if (JoinGraph.canFlatten(rel)
        && (!(rel instanceof TableScan) || QuerySchema.Leaf.of(rel) != null)) {
      better = new JoinOrder(this, statistics, new JoinGraph(rel)).build();
    } else if (rel instanceof Sort sort) {
      better = withoutSorting(sort);
    } else if (rel instanceof Aggregate aggregate) {
      better = extremeByIndex(aggregate);
    } else if (rel instanceof LogicalJoin join && join.getJoinType() == JoinRelType.LEFT) {
      better = leftJoin(join);
    }
    return better != null ? better : Rels.withInputs(rel, this::optimize);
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
            "GivenRows",
            Map.of(),
            source.rel().getRowType(),
            USUAL_LIMIT,
            List.of(),
            (run, none) ->
                Cursors.<@Nullable Object[], @Nullable Object[]>map(
                    run.input(leaf.input).iterator(),
                    row -> {
                      run.work().nextRow();
                      return leaf.toCalcite(row, null);
                    })),
        conjuncts);
  }

  RelNode read(JoinGraph.Source source, AccessPath access, List<RexNode> conjuncts) {
    return Rels.filter(
        access.toRel(
            source.rel(),
            requireNonNull(QuerySchema.Leaf.of(source.rel())),
            requireNonNull(source.table()),
            statistics.forWrite()),
        conjuncts);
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
    RelNode input = read(graph, access);
    boolean ordered = access.plan().ordered();
    return ordered && sort.fetch == null && sort.offset == null
        ? input
        : LogicalSort.create(
            input, ordered ? RelCollations.EMPTY : sort.getCollation(), sort.offset, sort.fetch);
  }

  private static double count(@Nullable RexNode rows) {
    return rows == null
        ? 0
        : rows instanceof RexLiteral literal
            ? RexLiteral.numberValue(literal).doubleValue()
            : USUAL_LIMIT;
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
    statistics.rely(table);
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
