/**
 * Turns a query into compiled code. Only this package and the four below it touch Apache Calcite.
 *
 * <p>Start at {@code Planner.compile}, which lists the passes in their order. There is no search
 * among plans, so the same request and statistics give the same plan on every node.
 *
 * <p>{@code analyze} has Calcite parse and validate the query, and convert it to relational
 * algebra. {@code rewrite} gives the algebra our meaning of collations, aggregates and arithmetic.
 * {@code access} chooses keys, indexes and the order of joins. {@code run} generates the code, and
 * holds what that code calls.
 *
 * <p>{@code run} uses {@code analyze}. {@code rewrite} and {@code access} use both of those, and
 * not each other.
 */
@NullMarked
package dev.nomt4j.sql.internal.plan;

import org.jspecify.annotations.NullMarked;
