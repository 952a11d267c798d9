/**
 * Evaluates expressions.
 *
 * <p>{@code ScalarCompiler} turns an expression of the algebra into a tree of {@code Scalar}s. No
 * code is generated for the tree, so it has no limit of size, and an operand is evaluated only if
 * the result depends on it. Values are in Calcite's form: see {@code CalciteTypes}.
 *
 * <p>{@code Logic} has the conditions, {@code SubqueryCall} the subqueries, and {@code Functions}
 * the functions whose code is ours. Any other call is Calcite's, and {@code GeneratedCall} compiles
 * it alone.
 */
@NullMarked
package dev.nomt4j.sql.internal.plan.scalar;

import org.jspecify.annotations.NullMarked;
