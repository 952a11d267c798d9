package dev.nomt4j.sql.internal.plan;

import dev.nomt4j.sql.internal.plan.analyze.Subquery;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;

/** Finds whether a plan's operators and expressions nest too deeply to run on a caller's stack. */
final class PlanDepth extends RexShuttle {
  /** A level takes a few frames, so these need less than the smallest stack that a JVM allows. */
  private static final int SHALLOW_LEVELS = 40;

  private int level;
  private int windows;
  private boolean deep;

  static boolean isDeep(RelNode plan) {
    PlanDepth depth = new PlanDepth();
    depth.walk(plan);
    return depth.deep;
  }

  private void walk(RelNode rel) {
    below(
        1,
        () -> {
          int before = windows;
          rel.accept(this);
          below(windows - before, () -> rel.getInputs().forEach(this::walk));
        });
  }

  /** Each window may be an operator of its own. */
  @Override
  public RexNode visitOver(RexOver over) {
    windows++;
    return super.visitOver(over);
  }

  @Override
  public RexNode visitCall(RexCall call) {
    below(
        1,
        () -> {
          super.visitCall(call);
          if (call.getOperator() instanceof Subquery query) {
            below(1, () -> walk(query.rel));
          }
        });
    return call;
  }

  private void below(int levels, Runnable visit) {
    level += levels;
    deep |= level > SHALLOW_LEVELS;
    if (!deep) {
      visit.run();
    }
    level -= levels;
  }
}
