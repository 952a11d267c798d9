/**
 * Queries as the rest of the driver sees them. Calcite is not loaded until one has to be planned.
 *
 * <p>Start at {@code QueryStatement}. A query by the whole primary key takes the direct path,
 * {@code KeyLookup}, and needs no plan. Any other becomes a {@code Select}, as do the expressions
 * and conditions of writes.
 *
 * <p>A {@code Select} turns literals into parameters ({@code QueryTemplate}), translates its tokens
 * for Calcite's parser ({@code CalciteTranslator}), and asks the {@code PlanCache} for the {@code
 * Plan} of that {@code PlanRequest}. The planner is handed to the cache as a function, so this
 * package does not depend on {@code plan}.
 *
 * <p>Plans are immutable, and shared by all connections. The cache's monitor is not held while a
 * query is planned, so two threads may plan the same one.
 */
@NullMarked
package dev.nomt4j.sql.internal.query;

import org.jspecify.annotations.NullMarked;
