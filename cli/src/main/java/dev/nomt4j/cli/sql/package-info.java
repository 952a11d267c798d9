/**
 * The commands sql and load. Both work through JDBC.
 *
 * <p>Start at {@code SqlCommand}. It runs statements from its arguments, from a {@code SqlFile} or
 * from the {@code SqlShell}, on a {@code SqlSession} that prints their results.
 *
 * <p>{@code LoadCommand} reads a CSV file into a table. {@code TableShape} describes the table to
 * the readers of {@code input.table}, and {@code TableLoad} inserts their rows in one transaction.
 */
package dev.nomt4j.cli.sql;
