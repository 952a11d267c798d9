/**
 * Turns a query into a tree of operators. Only this package and those below it touch Apache
 * Calcite.
 *
 * <p>Start at {@code Planner.compile}, which lists the passes in their order. There is no search
 * among plans, so the same request and statistics give the same plan on every node.
 *
 * <p>{@code analyze} has Calcite parse and validate the query, and convert it to relational
 * algebra. {@code rewrite} gives the algebra our meaning where Calcite's differs. {@code access}
 * chooses keys, indexes and the order of joins. {@code run} gives each node its operator.
 *
 * <p>A plan is made of the other four. {@code scalar} evaluates expressions, {@code operator} has
 * sorts, joins, set operations and recursion, and {@code aggregate} and {@code window} have those
 * functions. Each of the four uses only those before it.
 */
@NullMarked
package dev.nomt4j.sql.internal.plan;

import org.jspecify.annotations.NullMarked;
