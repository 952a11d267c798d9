package dev.nomt4j.sql.internal.plan.access;

import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.value.Keys;
import dev.nomt4j.sql.table.KeySpan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/**
 * One span of a key that holds every row that some conditions allow. A {@link KeyBound} is of one
 * column, but this follows an OR through several. So {@code (k, id) > (7, 90)} starts at that pair,
 * and not at the first row with 7.
 */
sealed interface KeyHull {
  /** Returns the span, or null if no row can match. */
  @Nullable KeySpan span(Function<RexNode, @Nullable Object> values);

  /** Returns the expressions that it compares with. */
  Stream<RexNode> values();

  /** Takes the parts of the key that are still to come. */
  static KeyHull of(List<IndexDef.Part> parts, List<RexNode> conjuncts) {
    KeyBound bound = parts.isEmpty() ? null : new KeyBoundFinder(parts.get(0)).ofAll(conjuncts);
    if (bound == null) {
      return new Both(List.of());
    } else if (bound.points() == 1) {
      return new OfColumn(parts.get(0), bound, of(parts.subList(1, parts.size()), conjuncts));
    }
    List<KeyHull> hulls = new ArrayList<>(List.of(new OfColumn(parts.get(0), bound, null)));
    for (RexNode conjunct : conjuncts) {
      if (conjunct.isA(SqlKind.OR)) {
        hulls.add(
            new Either(
                RelOptUtil.disjunctions(conjunct).stream()
                    .map(branch -> of(parts, RelOptUtil.conjunctions(branch)))
                    .toList()));
      }
    }
    return new Both(hulls);
  }

  /** The bound of one column and, if that is a single value, what follows it. */
  record OfColumn(IndexDef.Part part, KeyBound bound, @Nullable KeyHull rest) implements KeyHull {
    @Override
    public @Nullable KeySpan span(Function<RexNode, @Nullable Object> values) {
      List<KeySpan> spans = bound.spans(part, values);
      if (spans.isEmpty()) {
        return null;
      }
      KeySpan whole = new KeySpan(spans.get(0).from(), spans.get(spans.size() - 1).to(), false);
      KeySpan next = rest == null ? Keys.ALL : rest.span(values);
      return next == null
          ? null
          : rest == null ? whole : Keys.intersection(whole, Keys.under(whole.from(), next));
    }

    @Override
    public Stream<RexNode> values() {
      return Stream.concat(bound.values(), rest == null ? Stream.of() : rest.values());
    }
  }

  record Both(List<KeyHull> hulls) implements KeyHull {
    @Override
    public @Nullable KeySpan span(Function<RexNode, @Nullable Object> values) {
      KeySpan common = Keys.ALL;
      for (KeyHull hull : hulls) {
        KeySpan span = hull.span(values);
        common = common == null || span == null ? null : Keys.intersection(common, span);
      }
      return common;
    }

    @Override
    public Stream<RexNode> values() {
      return hulls.stream().flatMap(KeyHull::values);
    }
  }

  record Either(List<KeyHull> hulls) implements KeyHull {
    @Override
    public @Nullable KeySpan span(Function<RexNode, @Nullable Object> values) {
      KeySpan cover = null;
      for (KeyHull hull : hulls) {
        KeySpan span = hull.span(values);
        cover = cover == null ? span : span == null ? cover : Keys.cover(cover, span);
      }
      return cover;
    }

    @Override
    public Stream<RexNode> values() {
      return hulls.stream().flatMap(KeyHull::values);
    }
  }
}
