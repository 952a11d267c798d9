package dev.nomt4j.sql.internal.query;

import dev.nomt4j.sql.internal.catalog.StorageTier;
import dev.nomt4j.sql.internal.work.WorkMeter;

/**
 * What the queries of one statement share.
 *
 * @param direct whether a simple statement may bypass the planner
 * @param deterministic whether a write to the state must give the same root on every node
 * @param nowMillis the statement's time, so that it has only one
 * @param reach the least durable tier whose tables and views a query can see
 */
public record StatementContext(
    PlanCache plans,
    WorkMeter work,
    boolean direct,
    boolean deterministic,
    long nowMillis,
    StorageTier reach) {
  /** Makes a context whose queries see every table. */
  public StatementContext(
      PlanCache plans, WorkMeter work, boolean direct, boolean deterministic, long nowMillis) {
    this(plans, work, direct, deterministic, nowMillis, StorageTier.MEMORY);
  }

  /** Returns the context for queries that must mean the same whatever lies beyond a tier. */
  public StatementContext within(StorageTier tier) {
    return new StatementContext(plans, work, direct, deterministic, nowMillis, tier);
  }
}
