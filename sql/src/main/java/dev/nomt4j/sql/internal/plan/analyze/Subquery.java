package dev.nomt4j.sql.internal.plan.analyze;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlSpecialOperator;
import org.jspecify.annotations.Nullable;

/**
 * A subquery, as the operator of an ordinary call. The call's operands are the values that IN or
 * SOME compares, and then the values of the outer rows that the subquery uses. It reads those with
 * {@link Operators#OUTER}, so its algebra is complete in itself, and passes can move the call like
 * any other.
 */
public final class Subquery extends SqlSpecialOperator {
  /** What is made of the subquery's rows. ALL is NOT SOME, and IN is SOME with equality. */
  public enum Use {
    VALUE,
    EXISTS,
    UNIQUE,
    SOME,
    ARRAY,
    MAP
  }

  public final int id;
  public final Use use;

  /** How SOME compares. */
  public final SqlKind comparison;

  public final RelNode rel;

  Subquery(int id, Use use, SqlKind comparison, RelNode rel) {
    super(
        (use == Use.SOME ? comparison.sql + " " : "") + use + " Subquery" + id,
        SqlKind.OTHER_FUNCTION);
    this.id = id;
    this.use = use;
    this.comparison = comparison;
    this.rel = rel;
  }

  public static @Nullable Subquery of(RexNode node) {
    return node instanceof RexCall call && call.getOperator() instanceof Subquery query
        ? query
        : null;
  }

  /** Returns whether an expression has a subquery. */
  public static boolean isIn(RexNode node) {
    return node instanceof RexCall call
        && (of(call) != null || call.getOperands().stream().anyMatch(Subquery::isIn));
  }

  /** Returns the number of the call's operands that are compared with the rows. */
  public int compared() {
    return use == Use.SOME ? rel.getRowType().getFieldCount() : 0;
  }

  /** Returns a call of this subquery with other algebra and operands. */
  public RexNode call(RelDataType type, RelNode newRel, List<RexNode> operands) {
    return newRel
        .getCluster()
        .getRexBuilder()
        .makeCall(type, new Subquery(id, use, comparison, newRel), operands);
  }

  /** Applies a pass to a query's subqueries, from the innermost, and then to the query. */
  public static RelNode everywhere(RelNode root, UnaryOperator<RelNode> pass) {
    Map<Integer, RelNode> done = new HashMap<>();
    RexShuttle rewrite =
        new RexShuttle() {
          @Override
          public RexNode visitCall(RexCall original) {
            RexCall call = (RexCall) super.visitCall(original);
            Subquery query = of(call);
            return query == null
                ? call
                : query.call(
                    call.getType(),
                    done.computeIfAbsent(query.id, id -> everywhere(query.rel, pass)),
                    call.getOperands());
          }
        };
    return pass.apply(Rels.rewrite(root, rewrite));
  }

  /** Returns the subqueries that a query itself calls, without those that they call. */
  public static Collection<Subquery> within(RelNode root) {
    Map<Integer, Subquery> found = new TreeMap<>();
    Rels.rewrite(
        root,
        new RexShuttle() {
          @Override
          public RexNode visitCall(RexCall call) {
            if (call.getOperator() instanceof Subquery query) {
              found.put(query.id, query);
            }
            return super.visitCall(call);
          }
        });
    return found.values();
  }

  /** Calcite's rules take calls that print alike to be the same, and only the newest algebra is. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Subquery query && id == query.id && rel.equals(query.rel);
  }

  @Override
  public int hashCode() {
    return id;
  }
}
