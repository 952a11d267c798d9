/**
 * Passes from algebra to algebra, for where Calcite's meaning is not ours. Each class is one pass,
 * and {@code Planner} runs them in this order.
 *
 * <p>{@code JoinSubqueryRewrite} moves subqueries out of ON clauses. {@code CollationRewrite}
 * compares, sorts and groups text by its folded form. {@code AggregateRewrite} widens sums and
 * means. Last, after the tables' access paths are chosen, {@code CallRewrite} replaces our
 * functions, casts and arithmetic with calls of Java code of ours.
 */
@NullMarked
package dev.nomt4j.sql.internal.plan.rewrite;

import org.jspecify.annotations.NullMarked;
