package dev.nomt4j.sql.internal.query;

import dev.nomt4j.sql.internal.catalog.StorageTier;
import dev.nomt4j.sql.internal.isolation.NumberDraws;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.HashMap;

/**
 * What the queries of one statement share.
 *
 * @param direct whether a simple statement may bypass the planner
 * @param deterministic whether a write to the state must give the same root on every node
 * @param nowMillis the statement's time, so that it has only one
 * @param draws what the statement has taken from sequences
 * @param reach the least durable tier whose tables and views a query can see
 */
public record StatementContext(
    PlanCache plans,
    WorkMeter work,
    boolean direct,
    boolean deterministic,
    long nowMillis,
    NumberDraws draws,
    StorageTier reach) {
  /** Makes a context for the driver's own queries, which see every table. */
  public StatementContext(
      PlanCache plans, WorkMeter work, boolean direct, boolean deterministic, long nowMillis) {
    this(
        plans,
        work,
        direct,
        deterministic,
        nowMillis,
        new NumberDraws(false, new HashMap<>()),
        StorageTier.MEMORY);
  }

  /** Returns the context for queries that must mean the same whatever lies beyond a tier. */
  public StatementContext within(StorageTier tier) {
    return new StatementContext(plans, work, direct, deterministic, nowMillis, draws, tier);
  }
}
