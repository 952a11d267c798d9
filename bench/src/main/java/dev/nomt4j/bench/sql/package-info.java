/**
 * {@code bin/bench sql}: the JDBC driver beside SQLite's and H2's. Start at {@code SqlBenchmark},
 * which runs one {@code SqlWorkload} on each {@code SqlEngine} in turn.
 */
@NullMarked
package dev.nomt4j.bench.sql;

import org.jspecify.annotations.NullMarked;
