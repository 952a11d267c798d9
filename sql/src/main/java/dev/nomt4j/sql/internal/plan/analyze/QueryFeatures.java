package dev.nomt4j.sql.internal.plan.analyze;

import dev.nomt4j.sql.internal.catalog.ColumnDef;
import dev.nomt4j.sql.internal.catalog.Relation;
import dev.nomt4j.sql.internal.catalog.StorageTier;
import dev.nomt4j.sql.internal.catalog.TableDef;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.RepeatUnion;
import org.apache.calcite.rel.core.Sample;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlOperator;
import org.jspecify.annotations.Nullable;

/** What a query contains, found in one walk, so that passes with nothing to do are skipped. */
public final class QueryFeatures extends RexShuttle {
  /**
   * Calcite's code for these goes by the JVM's time zone, and by today's date for a year of two
   * digits.
   */
  private static final Set<String> IN_LOCAL_ZONE = Set.of("TO_CHAR", "TO_DATE", "TO_TIMESTAMP");

  private @Nullable String nondeterminism;
  private boolean collates;

  private boolean draws;

  public static QueryFeatures of(RelNode rel, Set<Relation> relations) {
    QueryFeatures features = new QueryFeatures();
    for (Relation relation : relations) {
      if (relation.tier() != StorageTier.STATE) {
        features.nondeterminism =
            relation.schema() + "." + relation.name() + ", which is outside the root";
      }
      features.collates |= relation instanceof TableDef table && collated(table.columns());
    }
    features.walk(rel);
    return features;
  }

  /**
   * Returns whether an expression can be evaluated early, or twice. A random one cannot. Nor should
   * a subquery that runs for each row: it is slow, and may fail on a row that a join would drop.
   */
  public static boolean isRepeatable(RexNode node) {
    if (!(node instanceof RexCall call)) {
      return true;
    }
    boolean runsForEachRow =
        call.getOperator() instanceof Subquery query
            && call.getOperands().stream()
                .skip(query.compared())
                .anyMatch(RexUtil::containsInputRef);
    return !runsForEachRow && !varies(call.getOperator()) && isRepeatable(call.getOperands());
  }

  public static boolean isRepeatable(List<RexNode> nodes) {
    return nodes.stream().allMatch(QueryFeatures::isRepeatable);
  }

  public static boolean isRandom(SqlOperator operator) {
    return operator.getName().startsWith("RAND");
  }

  /** Returns whether each call may give another value: a random one, or the next of a sequence. */
  public static boolean varies(SqlOperator operator) {
    return isRandom(operator)
        || operator.equals(Operators.RANDOM_UUID)
        || Operators.OF_SEQUENCES.contains(operator);
  }

  /**
   * Returns whether a subquery reads what a recursive query around it has made in its last round.
   */
  public static boolean readsOuterWorkingTable(RelNode rel) {
    return !(rel instanceof RepeatUnion)
        && ((rel instanceof TableScan && QuerySchema.Leaf.of(rel) == null)
            || rel.getInputs().stream().anyMatch(QueryFeatures::readsOuterWorkingTable)
            || Subquery.within(rel).stream().anyMatch(query -> readsOuterWorkingTable(query.rel)));
  }

  private static boolean collated(List<ColumnDef> columns) {
    return columns.stream().anyMatch(column -> !column.collation().isBinary());
  }

  private void walk(RelNode rel) {
    rel.accept(this);
    QuerySchema.Leaf leaf = QuerySchema.Leaf.of(rel);
    collates |= leaf != null && collated(leaf.columns);

    if (rel instanceof Sample) {
      nondeterminism = "TABLESAMPLE";
    }
    rel.getInputs().forEach(this::walk);
  }

  @Override
  public RexNode visitCall(RexCall call) {
    SqlOperator operator = call.getOperator();
    if (operator.equals(Operators.HEIGHT)
        || IN_LOCAL_ZONE.contains(operator.getName())
        || operator.isDynamicFunction()
        || !(operator.isDeterministic() || Operators.OF_SEQUENCES.contains(operator))) {
      nondeterminism = operator.getName();
    }
    collates |= operator.equals(Operators.COLLATE);
    draws |= varies(operator);
    if (operator instanceof Subquery query) {
      walk(query.rel);
    }
    return super.visitCall(call);
  }

  public @Nullable String nondeterminism() {
    return nondeterminism;
  }

  public boolean collates() {
    return collates;
  }

  /** Returns whether it draws random numbers, or those of a sequence. */
  public boolean draws() {
    return draws;
  }
}
