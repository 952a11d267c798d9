/**
 * Aggregate functions, and GROUP BY.
 *
 * <p>Start at {@code Aggregations}, which finds the {@code Accumulator} for each function. An
 * {@code Aggregation} is one call, with its FILTER, DISTINCT and ORDER BY. {@code Grouping} is the
 * operator that runs calls for groups, and {@code plan.window} runs the same calls for frames.
 *
 * <p>A call takes its rows in the order of the input, or of its ORDER BY, or with DISTINCT in the
 * order of their values. Doubles are added one by one in that order. Another way to add them would
 * round otherwise, and so change roots.
 */
@NullMarked
package dev.nomt4j.sql.internal.plan.aggregate;

import org.jspecify.annotations.NullMarked;
