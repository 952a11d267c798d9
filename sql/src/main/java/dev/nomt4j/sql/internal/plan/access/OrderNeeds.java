package dev.nomt4j.sql.internal.plan.access;

import dev.nomt4j.sql.internal.plan.aggregate.Aggregations;
import dev.nomt4j.sql.internal.plan.analyze.Collated;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AsofJoin;
import org.apache.calcite.rel.core.Collect;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sample;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.Union;

/**
 * Finds the nodes whose values, and not only their order, depend on the order of their input. What
 * is beneath one is planned as for a write, so that the sizes of tables have no say in the answer.
 */
final class OrderNeeds {
  private OrderNeeds() {}

  static boolean showsInputOrder(RelNode rel) {
    boolean observes =
        (rel instanceof Sort sort && (sort.fetch != null || sort.offset != null))
            || (rel instanceof Project project && project.containsOver())
            || (rel instanceof Aggregate aggregate && Aggregations.observesOrder(aggregate))
            || rel instanceof Collect
            || rel instanceof AsofJoin
            || rel instanceof Sample;
    return observes && !rel.getInputs().stream().allMatch(OrderNeeds::hasOwnOrder);
  }

  /** Returns whether a node's rows have one order, whatever the plan beneath it. */
  private static boolean hasOwnOrder(RelNode rel) {
    if (rel instanceof Project
        || rel instanceof Filter
        || rel instanceof Sort
        || rel instanceof Collated) {
      return hasOwnOrder(rel.getInput(0));
    }
    return rel instanceof Aggregate
        || (rel instanceof SetOp operation && !(operation instanceof Union && operation.all));
  }
}
