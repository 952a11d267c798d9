/**
 * Reads statements without Calcite, so that simple ones never load it.
 *
 * <p>Start at {@code Parser}. {@code Lexer} cuts the text into {@code Token}s, and the parser makes
 * a {@code Command} of them. A query, or an {@code Expression} that is not a constant, stays a list
 * of tokens for Calcite's parser to read later.
 *
 * <p>{@code Shorthands} first writes out {@code ::} and its like. {@code WriteParser} has the
 * grammar of writes. {@code DdlParser} has that of the schema, with {@code ElementParser} for
 * columns and constraints, and makes a {@code Ddl}.
 *
 * <p>Nothing here looks a name up. Names stay tokens, so that a later error can give their line and
 * column. {@code Script} cuts a file into statements, for the command line.
 */
@NullMarked
package dev.nomt4j.sql.internal.parse;

import org.jspecify.annotations.NullMarked;
