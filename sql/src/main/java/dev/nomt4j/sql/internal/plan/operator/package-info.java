/**
 * The operators that a plan is made of, each with a defined order of rows.
 *
 * <p>Start at {@code Operator}. An operator is immutable and shared between threads. Opening it
 * gives a {@code RowCursor}, and all else that belongs to one run is in the {@code PlanExecution}.
 * A row is an array of values in Calcite's form, which nobody changes once it is handed on.
 *
 * <p>Hash tables find rows here, but never order them. An operator either keeps the order of its
 * input or sorts by {@code ValueOrder}, and its comment says which. A write's root can depend on
 * that order, so it must not change.
 *
 * <p>An operator reads its inputs through {@code PlanExecution.read}, which charges for each row
 * and notices a cancellation, and it reserves memory for each row that it keeps. {@code Selection}
 * and {@code Projection} do neither, since the direct path has no counterpart to charge for them.
 */
@NullMarked
package dev.nomt4j.sql.internal.plan.operator;

import org.jspecify.annotations.NullMarked;
