/**
 * Turns the algebra into operators, and runs them.
 *
 * <p>Start at {@code PhysicalConverter}, which gives each node its operator from {@code
 * plan.operator}, {@code plan.aggregate} or {@code plan.window}. {@code JoinConverter} finds the
 * keys of a join. A {@code SourceNode} is a leaf whose rows come from Java code of ours, such as a
 * table's reader. The result is a {@code CompiledPlan}, which threads share.
 */
@NullMarked
package dev.nomt4j.sql.internal.plan.run;

import org.jspecify.annotations.NullMarked;
