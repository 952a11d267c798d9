/**
 * JDBC over the engine's {@code Client}.
 *
 * <p>Start at {@code NomtConnection.call}. Every call that reaches the client goes through it,
 * holds the client's monitor, and has its failure turned into an {@code SQLException}. Only
 * cancelling takes no lock: it sets a volatile flag that the running statement polls.
 *
 * <p>The classes named {@code Nomt...} hold the behaviour. Their superclasses hold the rest of
 * JDBC's wide interfaces: overloads ({@code ParameterSetters}, {@code ResultGetters}, {@code
 * LabelGetters}), settings ({@code StatementSettings}), and fixed answers and refusals ({@code
 * ConnectionStubs}, {@code ResultSetStubs}, {@code MetaDataConstants}).
 *
 * <p>{@code JdbcUrl} takes a URL apart, and {@code SharedStore} counts the connections to each
 * store that the driver has opened. Its monitor is taken after a client's, when a connection
 * closes.
 */
@NullMarked
package dev.nomt4j.sql.internal.jdbc;

import org.jspecify.annotations.NullMarked;
