package dev.nomt4j.sql.internal.query;

import dev.nomt4j.sql.internal.work.WorkMeter;

/**
 * What the queries of one statement share.
 *
 * @param direct whether a simple statement may bypass the planner
 * @param deterministic whether a write to the state must give the same root on every node
 * @param nowMillis the statement's time, so that it has only one
 */
public record StatementContext(
    PlanCache plans, WorkMeter work, boolean direct, boolean deterministic, long nowMillis) {}
