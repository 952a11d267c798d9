/**
 * Chooses how each table is read, and in which order tables are joined.
 *
 * <p>Start at {@code Optimizer}. It flattens inner joins, filters and projections into a {@code
 * JoinGraph}, whose sources {@code JoinOrder} joins greedily, by lookup or by hashing. {@code
 * AccessPath} picks a table's key, one of its indexes or a full scan, from the {@code KeyBound}s
 * that {@code KeyBoundFinder} finds in the conditions. A path that gives the wanted order also
 * replaces a sort, or answers a MIN or a MAX.
 *
 * <p>For an OR, a {@code KeyHull} narrows a range, and an {@code IndexUnion} reads several keys.
 *
 * <p>A bound may let through more rows than match, but never fewer. The conditions stay in the plan
 * as a filter, and decide.
 */
@NullMarked
package dev.nomt4j.sql.internal.plan.access;

import org.jspecify.annotations.NullMarked;
