package dev.nomt4j.sql.internal.plan.access;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.isolation.TableReader;
import dev.nomt4j.sql.internal.plan.analyze.CalciteTypes;
import dev.nomt4j.sql.internal.plan.analyze.QuerySchema;
import dev.nomt4j.sql.internal.plan.analyze.Statistics;
import dev.nomt4j.sql.internal.plan.run.SourceNode;
import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.internal.value.Keys;
import dev.nomt4j.sql.internal.work.ValueSizes;
import dev.nomt4j.sql.internal.work.WorkMeter;
import dev.nomt4j.sql.table.AccessPlan;
import dev.nomt4j.sql.table.Capability;
import dev.nomt4j.sql.table.KeySpan;
import dev.nomt4j.sql.table.TableModule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/**
 * A way to read a table.
 *
 * @param bounds for the key's leading parts: single values for all but perhaps the last
 * @param hull narrows a range further
 * @param union takes the place of reading every row. Neither changes the plan's estimates, so
 *     neither has a say in the order of joins
 */
record AccessPath(
    AccessPlan plan,
    IndexDef index,
    List<KeyBound> bounds,
    boolean descending,
    @Nullable KeyHull hull,
    @Nullable IndexUnion union) {
  private static final double SEEK_COST = 3;
  private static final double FETCH_COST = 3;
  private static final double SORT_COST = 3;
  private static final int MAX_SEEKS = 10_000;

  /**
   * Below this size a full scan goes in key order, which people like to read, and which is cheap.
   */
  private static final int SMALL_TABLE_ROWS = 1000;

  /** A key of ORDER BY, as an expression over the table's fields. */
  record SortKey(RexNode expression, boolean descending, boolean nullsLow) {}

  /** Offers the module every useful way, and returns its choice. */
  static AccessPath choose(
      TableDef table,
      List<RexNode> conjuncts,
      List<SortKey> order,
      double limit,
      Statistics statistics) {
    double size = statistics.rows(table);
    TableModule module = statistics.module(table);
    List<AccessPath> ways = new ArrayList<>();
    ways.add(
        new AccessPath(
            new AccessPlan(
                null, 0, false, false, size, size * (order.isEmpty() ? 1 : 1 + SORT_COST)),
            table.primary(),
            List.of(),
            false,
            null,
            null));
    for (IndexDef index : table.keys()) {
      if (index.isPrimary() || module.capabilities().contains(Capability.SECONDARY_INDEXES)) {
        AccessPath way = through(table, index, conjuncts, order, limit, size);
        if (way.plan.ordered() || !way.bounds.isEmpty()) {
          ways.add(way);
        }
      }
    }
    List<AccessPlan> plans = ways.stream().map(AccessPath::plan).toList();
    AccessPath way = ways.get(plans.indexOf(module.choose(table, plans)));
    boolean readsAll = way.index.isPrimary() && way.bounds.isEmpty() && way.plan.rows() >= size;
    return readsAll
        ? new AccessPath(
            way.plan,
            way.index,
            way.bounds,
            way.descending,
            null,
            IndexUnion.of(table, conjuncts, statistics))
        : way;
  }

  private static AccessPath through(
      TableDef table,
      IndexDef index,
      List<RexNode> conjuncts,
      List<SortKey> order,
      double limit,
      double size) {
    List<KeyBound> bounds = new ArrayList<>();
    double rows = size;
    long seeks = 1;
    boolean ranged = false;
    for (int i = 0; i < index.parts().size() && !ranged; i++) {
      KeyBound bound = new KeyBoundFinder(index.parts().get(i)).ofAll(conjuncts);
      if (bound == null) {
        break;
      }
      bounds.add(bound);
      ranged = bound.points() == 0 || seeks * bound.points() > MAX_SEEKS;
      seeks *= ranged ? 1 : bound.points();
      rows *= Math.min(0.3, bound.share());
    }
    int equal = bounds.size() - (ranged ? 1 : 0);
    boolean unique = index.unique() && equal == index.parts().size();
    rows = unique ? (double) seeks : Math.max(rows, seeks + 0.5);
    Boolean backward = order.isEmpty() ? null : direction(table, index, bounds, order);
    double read =
        backward == null
            ? rows
            : Math.min(rows, limit * (conjuncts.size() > bounds.size() ? 10 : 1));
    double cost =
        (unique && index.isPrimary() ? 0 : seeks * SEEK_COST)
            + read * FETCH_COST
            + (order.isEmpty() || backward != null ? 0 : rows * SORT_COST);
    return new AccessPath(
        new AccessPlan(
            index.isPrimary() ? null : index, equal, ranged, backward != null, read, cost),
        index,
        bounds,
        backward != null && backward,
        ranged ? hull(table, index, bounds.size(), conjuncts) : null,
        null);
  }

  private static @Nullable KeyHull hull(
      TableDef table, IndexDef index, int bounded, List<RexNode> conjuncts) {
    List<IndexDef.Part> parts = new ArrayList<>(index.parts());
    // The store keeps a unique index by its values alone.
    parts.addAll(index.unique() ? List.of() : table.primary().parts());
    return parts.size() > bounded
            && conjuncts.stream().anyMatch(conjunct -> conjunct.isA(SqlKind.OR))
        ? KeyHull.of(parts, conjuncts)
        : null;
  }

  /** Returns the expressions whose values say what is read. */
  Stream<RexNode> values() {
    return Stream.concat(
        bounds.stream().flatMap(KeyBound::values),
        hull != null ? hull.values() : union != null ? union.values() : Stream.of());
  }

  /** Returns whether the order is the index's reversed, or null if it is not the index's at all. */
  private static @Nullable Boolean direction(
      TableDef table, IndexDef index, List<KeyBound> bounds, List<SortKey> order) {
    List<IndexDef.Part> parts = new ArrayList<>(index.parts());
    parts.addAll(index.isPrimary() ? List.of() : table.primary().parts());
    Boolean backward = null;
    int matched = 0;
    for (int i = 0; i < parts.size() && matched < order.size(); i++) {
      IndexDef.Part part = parts.get(i);
      SortKey key = order.get(matched);
      boolean same = new KeyBoundFinder(part).isKey(key.expression);
      boolean reversed = key.descending != part.descending();
      if (i < bounds.size() && bounds.get(i).points() == 1) {
        matched += same ? 1 : 0;
      } else if (same
          && (key.nullsLow || !part.column().nullable())
          && (backward == null || backward == reversed)) {
        backward = reversed;
        matched++;
      } else {
        return null;
      }
    }
    return matched < order.size() ? null : backward != null && backward;
  }

  private boolean isLookup() {
    return index.isPrimary() && !bounds.isEmpty() && plan.equalColumns() == index.parts().size();
  }

  /** Returns the node that reads the table. The caller applies the conditions to what it gives. */
  RelNode toRel(RelNode scan, QuerySchema.Leaf leaf, TableDef table, boolean inKeyOrder) {
    List<RexNode> arguments = values().distinct().toList();
    List<UnaryOperator<@Nullable Object>> readers =
        arguments.stream().map(argument -> CalciteTypes.reader(argument.getType())).toList();
    Map<RexNode, Integer> positions = new HashMap<>();
    arguments.forEach(argument -> positions.put(argument, positions.size()));
    Map<String, Object> terms = new LinkedHashMap<>(Map.of("table", table));
    String name =
        isLookup()
            ? "KeyLookup"
            : !index.isPrimary()
                ? "IndexScan"
                : bounds.isEmpty() && !plan.ordered() ? "FullScan" : "KeyScan";
    if (union != null) {
      name = "IndexUnion";
      terms.put("keys", String.join(", ", union.keyNames()));
    } else if (!name.equals("FullScan")) {
      terms.put(
          index.isPrimary() ? "key" : "index",
          index.isPrimary() ? String.join(", ", index.columnNames()) : index.name());
      terms.put("equal", plan.equalColumns());
      terms.put("range", plan.ranged());
      terms.put("order", !plan.ordered() ? "any" : descending ? "backward" : "forward");
    }
    return new SourceNode(
        scan.getCluster(),
        name,
        terms,
        scan.getRowType(),
        plan.rows(),
        arguments,
        (run, given) -> {
          Function<RexNode, @Nullable Object> values =
              value -> {
                int position = requireNonNull(positions.get(value));
                return readers.get(position).apply(given[position]);
              };
          return Cursors.<Tuple, @Nullable Object[]>map(
              read(run.txState().read(table), inKeyOrder, values, run.work()),
              row -> {
                run.work().row(ValueSizes.length(row.values()));
                return leaf.toCalcite(row.values(), row);
              });
        });
  }

  Iterator<Tuple> read(
      TableReader table,
      boolean inKeyOrder,
      Function<RexNode, @Nullable Object> values,
      WorkMeter work) {
    NavigableMap<byte[], Tuple> few = union == null ? null : union.read(table, values, work);
    if (few != null) {
      return (descending ? few.descendingMap() : few).values().iterator();
    }
    if (bounds.isEmpty() && !plan.ordered() && !inKeyOrder && table.rowCount() > SMALL_TABLE_ROWS) {
      work.seek();
      return table.scanAll();
    }
    List<KeySpan> spans = List.of(Keys.ALL);
    for (int i = 0; i < bounds.size(); i++) {
      List<KeySpan> next = bounds.get(i).spans(index.parts().get(i), values);
      List<KeySpan> longer = new ArrayList<>();
      spans.forEach(point -> next.forEach(span -> longer.add(Keys.under(point.from(), span))));
      spans = longer;
    }
    KeySpan within = hull == null ? Keys.ALL : hull.span(values);
    List<KeySpan> ordered =
        Cursors.toList(
            Cursors.<KeySpan, KeySpan>map(
                spans.iterator(), span -> within == null ? null : Keys.intersection(span, within)));
    if (descending) {
      Collections.reverse(ordered);
    }
    if (isLookup()) {
      return Cursors.<KeySpan, Tuple>map(
          ordered.iterator(),
          point -> {
            work.seek();
            return table.get(point.from());
          });
    }
    return Cursors.flatMap(
        ordered.iterator(),
        span -> {
          work.seek();
          return table.scan(index, new KeySpan(span.from(), span.to(), descending));
        });
  }
}
