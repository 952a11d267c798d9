package dev.nomt4j.sql.internal.plan.access;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.value.ByteSink;
import dev.nomt4j.sql.internal.value.Keys;
import dev.nomt4j.sql.internal.value.Numbers;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.table.ColumnType;
import dev.nomt4j.sql.table.KeySpan;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/**
 * What a condition demands of one column of a key. Its values are known only when the plan runs.
 * The spans that it gives may hold more rows than match, never fewer.
 */
sealed interface KeyBound {
  /** Returns how many single values the column is confined to, or 0 if it is not. */
  int points();

  /** Returns the share of rows that a range is guessed to hold. */
  double share();

  /** Returns sorted, disjoint spans of the column's encoded values. */
  List<KeySpan> spans(IndexDef.Part part, Function<RexNode, @Nullable Object> values);

  /** Returns the expressions that it compares with. */
  Stream<RexNode> values();

  record Comparison(SqlKind operator, RexNode value) implements KeyBound {
    @Override
    public int points() {
      return operator == SqlKind.EQUALS ? 1 : 0;
    }

    @Override
    public double share() {
      return operator == SqlKind.EQUALS ? 0.01 : 0.25;
    }

    @Override
    public Stream<RexNode> values() {
      return Stream.of(value);
    }

    @Override
    public List<KeySpan> spans(IndexDef.Part part, Function<RexNode, @Nullable Object> values) {
      Object given = values.apply(value);
      if (given == null) {
        return List.of();
      }
      ColumnType type = part.column().type();
      Object exact = Values.equivalent(given, type);
      if (operator == SqlKind.EQUALS) {
        return exact == null ? List.of() : List.of(part.holding(encode(part, exact)));
      }
      // Between a number and its neighbour in the column's type lies no row.
      BigDecimal number = exact == null ? Numbers.decimal(given) : null;
      Object near =
          number == null
              ? exact
              : Values.equivalent(number.setScale(type.scale(), RoundingMode.FLOOR), type);
      byte[] first = {1};
      byte[] end = {(byte) 0xFF};
      if (near == null) {
        return List.of(new KeySpan(first, end, false));
      }
      byte[] at = encode(part, near);
      byte[] past = requireNonNull(part.holding(at).to());
      boolean inclusive =
          exact == null
              || operator == SqlKind.GREATER_THAN_OR_EQUAL
              || operator == SqlKind.LESS_THAN_OR_EQUAL;
      boolean upward =
          (operator == SqlKind.GREATER_THAN || operator == SqlKind.GREATER_THAN_OR_EQUAL)
              != part.descending();
      return List.of(
          upward
              ? new KeySpan(inclusive ? at : past, end, false)
              : new KeySpan(first, inclusive ? past : at, false));
    }
  }

  record IsNull() implements KeyBound {
    @Override
    public int points() {
      return 1;
    }

    @Override
    public double share() {
      return 0.01;
    }

    @Override
    public Stream<RexNode> values() {
      return Stream.of();
    }

    @Override
    public List<KeySpan> spans(IndexDef.Part part, Function<RexNode, @Nullable Object> values) {
      return List.of(part.holding(encode(part, null)));
    }
  }

  record All(List<KeyBound> bounds) implements KeyBound {
    @Override
    public int points() {
      return bounds.stream()
          .mapToInt(KeyBound::points)
          .filter(points -> points > 0)
          .min()
          .orElse(0);
    }

    @Override
    public double share() {
      return bounds.stream().mapToDouble(KeyBound::share).reduce(1, (a, b) -> a * b);
    }

    @Override
    public Stream<RexNode> values() {
      return bounds.stream().flatMap(KeyBound::values);
    }

    @Override
    public List<KeySpan> spans(IndexDef.Part part, Function<RexNode, @Nullable Object> values) {
      return bounds.stream()
          .map(bound -> bound.spans(part, values))
          .reduce(List.of(Keys.ALL), All::intersect);
    }

    private static List<KeySpan> intersect(List<KeySpan> left, List<KeySpan> right) {
      List<KeySpan> both = new ArrayList<>();
      for (int i = 0, j = 0; i < left.size() && j < right.size(); ) {
        KeySpan common = Keys.intersection(left.get(i), right.get(j));
        if (common != null) {
          both.add(common);
        }
        if (Keys.endsFirst(left.get(i), right.get(j))) {
          i++;
        } else {
          j++;
        }
      }
      return both;
    }
  }

  record Any(List<KeyBound> bounds) implements KeyBound {
    @Override
    public int points() {
      return bounds.stream().anyMatch(bound -> bound.points() == 0)
          ? 0
          : bounds.stream().mapToInt(KeyBound::points).sum();
    }

    @Override
    public double share() {
      return Math.min(0.3, bounds.stream().mapToDouble(KeyBound::share).sum());
    }

    @Override
    public Stream<RexNode> values() {
      return bounds.stream().flatMap(KeyBound::values);
    }

    /** Joins spans that overlap, but not those that touch: neighbouring points must stay points. */
    @Override
    public List<KeySpan> spans(IndexDef.Part part, Function<RexNode, @Nullable Object> values) {
      List<KeySpan> union = new ArrayList<>();
      for (KeySpan span :
          bounds.stream()
              .flatMap(bound -> bound.spans(part, values).stream())
              .sorted(Comparator.comparing(KeySpan::from, Keys.ORDER))
              .toList()) {
        KeySpan last = union.isEmpty() ? null : union.get(union.size() - 1);
        if (last == null || !Keys.isBelow(span.from(), last.to())) {
          union.add(span);
        } else {
          union.set(union.size() - 1, Keys.cover(last, span));
        }
      }
      return union;
    }
  }

  private static byte[] encode(IndexDef.Part part, @Nullable Object value) {
    ByteSink out = new ByteSink();
    part.write(out, value);
    return out.toBytes();
  }
}
