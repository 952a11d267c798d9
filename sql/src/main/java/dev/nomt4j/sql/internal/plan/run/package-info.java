/**
 * Generates a plan's code, and holds what that code calls when it runs.
 *
 * <p>Start at {@code PhysicalConverter}, which replaces each node of the algebra with one of
 * Calcite's enumerable operators. A {@code CallbackNode} is a node whose rows come from Java code
 * of ours, such as a table's reader. {@code PlanCompiler} compiles the generated Java with Janino,
 * and the result is a {@code CompiledPlan}.
 *
 * <p>The generated code names no table and no class of ours. It finds them by number in the {@code
 * CodeBindings}, so queries of one shape share their code. A plan is shared between threads, and
 * all that belongs to one run is in its {@code PlanExecution}.
 *
 * <p>{@code Arithmetic} and {@code TextFunctions} replace those of Calcite's functions that would
 * wrap, lose digits, split a character, or differ between machines.
 */
@NullMarked
package dev.nomt4j.sql.internal.plan.run;

import org.jspecify.annotations.NullMarked;
