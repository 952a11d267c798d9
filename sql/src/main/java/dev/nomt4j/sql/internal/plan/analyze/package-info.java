/**
 * Makes relational algebra of a query's text, and tells Calcite about our tables, types and
 * functions.
 *
 * <p>Start at {@code Analyzer}, which drives Calcite's parser, validator and converter. {@code
 * QuerySchema} is what they can find by name, {@code Operators} the functions that a query may
 * call, {@code CalciteTypes} the mapping of types and values, and {@code Conformance} the
 * extensions to the standard. {@code QueryValidator} and {@code QueryConverter} override Calcite
 * where it is wrong, and make each subquery a {@code Subquery}. {@code QuerySize} holds a query to
 * the limits.
 *
 * <p>The later passes share the rest. {@code QueryFeatures} says which of them a query needs,
 * {@code Statistics} gives the sizes of tables, and {@code Rels} has the small operations on the
 * algebra.
 */
@NullMarked
package dev.nomt4j.sql.internal.plan.analyze;

import org.jspecify.annotations.NullMarked;
