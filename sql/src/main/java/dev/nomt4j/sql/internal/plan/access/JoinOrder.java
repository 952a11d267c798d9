package dev.nomt4j.sql.internal.plan.access;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.plan.analyze.QueryFeatures;
import dev.nomt4j.sql.internal.plan.analyze.Rels;
import dev.nomt4j.sql.internal.plan.analyze.Subquery;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Joins a graph's sources greedily: the smallest first, then always the one that is cheapest to
 * add, by lookup if it has a key for that, and otherwise by hashing the smaller side.
 */
final class JoinOrder {
  /** The share of rows that a condition is guessed to keep when no key helps with it. */
  private static final double KEPT = 0.5;

  private final Optimizer optimizer;

  private final JoinGraph graph;

  /** Some sources joined, with the graph's number for each field. */
  private record Joined(RelNode rel, List<Integer> fields, double rows, double cost) {
    RexNode rewrite(RexNode expression) {
      return Rels.mapFields(
          expression, field -> RexInputRef.of(fields.indexOf(field), rel.getRowType()));
    }
  }

  JoinOrder(Optimizer optimizer, JoinGraph graph) {
    this.optimizer = optimizer;

    this.graph = graph;
  }

  RelNode build() {
    Map<JoinGraph.Source, Joined> waiting = new LinkedHashMap<>();
    graph.sources.forEach(source -> waiting.put(source, alone(source)));
    Joined joined =
        requireNonNull(
            waiting.remove(
                Collections.min(
                        waiting.entrySet(),
                        Comparator.comparingDouble(source -> source.getValue().rows))
                    .getKey()));
    while (!waiting.isEmpty()) {
      Map<JoinGraph.Source, Joined> choices = new LinkedHashMap<>();
      for (Map.Entry<JoinGraph.Source, Joined> next : waiting.entrySet()) {
        choices.put(next.getKey(), add(joined, next.getKey(), next.getValue()));
      }
      Map.Entry<JoinGraph.Source, Joined> best =
          Collections.min(
              choices.entrySet(),
              Comparator.comparingDouble(
                  choice -> choice.getValue().cost + choice.getValue().rows));
      waiting.remove(best.getKey());
      joined = best.getValue();
    }
    RelNode rel =
        Rels.filter(
            joined.rel,
            graph.conjuncts.stream().filter(this::comesLast).map(joined::rewrite).toList());
    return Rels.project(rel, graph.outputs.stream().map(joined::rewrite).toList(), graph.rowType);
  }

  /**
   * Where the order of rows shows, a condition with a subquery has a say in the plan only if it is
   * a plain comparison. To count others would change the roots that such writes have always given.
   */
  private boolean comesLast(RexNode conjunct) {
    return !QueryFeatures.isRepeatable(conjunct)
        || (optimizer.definesOrder()
            && !conjunct.isA(SqlKind.BINARY_COMPARISON)
            && Subquery.of(conjunct) == null
            && Subquery.isIn(conjunct));
  }

  private List<RexNode> conjuncts(Predicate<ImmutableBitSet> byFields) {
    return graph.conjuncts.stream()
        .filter(
            conjunct ->
                !comesLast(conjunct) && byFields.test(RelOptUtil.InputFinder.bits(conjunct)))
        .toList();
  }

  private Joined alone(JoinGraph.Source source) {
    List<Integer> fields = source.fields().asList();
    List<RexNode> own =
        RexUtil.shift(conjuncts(source.fields()::contains), fields.isEmpty() ? 0 : -fields.get(0));
    TableDef table = source.table();
    if (table == null) {
      RelNode rel = optimizer.read(source, own);
      double rows =
          graph.sources.size() == 1 ? 1 : rel.getCluster().getMetadataQuery().getRowCount(rel);
      return new Joined(rel, fields, rows, rows);
    }

    AccessPath access = optimizer.access(table, own);
    double rows =
        access.plan().rows() * Math.pow(KEPT, Math.max(0, own.size() - access.bounds().size()));
    return new Joined(optimizer.read(source, access, own), fields, rows, access.plan().cost());
  }

  private Joined add(Joined left, JoinGraph.Source source, Joined right) {
    ImmutableBitSet before = ImmutableBitSet.of(left.fields);
    ImmutableBitSet after = before.union(source.fields());
    List<RexNode> linking =
        conjuncts(
            fields ->
                after.contains(fields)
                    && fields.intersects(before)
                    && fields.intersects(source.fields()));
    Joined hashed =
        right.rows <= left.rows ? hash(left, right, linking) : hash(right, left, linking);
    TableDef table = source.table();
    if (table == null || linking.isEmpty()) {
      return hashed;
    }
    OuterRow outer = new OuterRow(left.rel);
    List<RexNode> conditions =
        Stream.concat(conjuncts(source.fields()::contains).stream(), linking.stream())
            .map(
                conjunct ->
                    Rels.mapFields(
                        conjunct,
                        field ->
                            before.get(field)
                                ? outer.field(left.fields.indexOf(field))
                                : RexInputRef.of(
                                    right.fields.indexOf(field), source.rel().getRowType())))
            .toList();
    AccessPath lookup = optimizer.access(table, conditions);
    double rows = Math.min(hashed.rows, left.rows * lookup.plan().rows());
    double cost = left.rows * lookup.plan().cost();
    if (lookup.bounds().isEmpty() || cost >= hashed.cost) {
      return new Joined(hashed.rel, hashed.fields, rows, hashed.cost);
    }
    return new Joined(
        outer.join(optimizer.read(source, lookup, conditions), JoinRelType.INNER),
        concat(left, right),
        rows,
        cost);
  }

  /** A hash join holds its right side, and streams the left. */
  private static Joined hash(Joined left, Joined right, List<RexNode> linking) {
    RexBuilder rex = left.rel.getCluster().getRexBuilder();
    RelNode cross =
        LogicalJoin.create(
            left.rel, right.rel, List.of(), rex.makeLiteral(true), Set.of(), JoinRelType.INNER);
    Joined both = new Joined(cross, concat(left, right), 0, 0);
    Map<Boolean, List<RexNode>> isKey =
        linking.stream()
            .collect(
                Collectors.partitioningBy(
                    conjunct ->
                        conjunct.isA(SqlKind.EQUALS) && !RexUtil.containsCorrelation(conjunct),
                    Collectors.mapping(both::rewrite, Collectors.toList())));
    List<RexNode> keys = requireNonNull(isKey.get(true));
    RelNode join =
        LogicalJoin.create(
            left.rel,
            right.rel,
            List.of(),
            RexUtil.composeConjunction(rex, keys),
            Set.of(),
            JoinRelType.INNER);
    double pairs = keys.isEmpty() ? left.rows * right.rows : left.rows;
    return new Joined(
        Rels.filter(join, requireNonNull(isKey.get(false))),
        both.fields,
        pairs * Math.pow(KEPT, linking.size() - keys.size()),
        Math.max(left.cost, right.cost) + right.rows + pairs);
  }

  private static List<Integer> concat(Joined left, Joined right) {
    return Stream.concat(left.fields.stream(), right.fields.stream()).toList();
  }
}
