/**
 * Passes from algebra to algebra, for where Calcite's meaning is not ours. {@code Planner} runs
 * them in this order, on a query and on its subqueries.
 *
 * <p>{@code RowComparisonRewrite} compares row values field by field. {@code CollationRewrite}
 * compares, sorts and groups text by its folded form, and {@code AggregateRewrite} does that for an
 * aggregate. {@code SemiJoinRewrite} turns a condition with IN into a join, so that it can use
 * keys.
 */
@NullMarked
package dev.nomt4j.sql.internal.plan.rewrite;

import org.jspecify.annotations.NullMarked;
