package dev.nomt4j.sql.internal.plan.operator;

/** One step of a plan, with the steps beneath it. */
public interface Operator {
  /** Starts to give rows. An operator that must see all of its input reads it now. */
  RowCursor open(PlanExecution run);
}
