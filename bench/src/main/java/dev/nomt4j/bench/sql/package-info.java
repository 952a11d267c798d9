/**
 * {@code bin/bench sql}: the JDBC driver beside SQLite's and H2's. Start at {@code SqlBenchmark},
 * which runs one {@code SqlWorkload} on each {@code SqlEngine} in turn. With {@code --plans} it
 * runs a {@code PlanWorkload} instead.
 */
@NullMarked
package dev.nomt4j.bench.sql;

import org.jspecify.annotations.NullMarked;
