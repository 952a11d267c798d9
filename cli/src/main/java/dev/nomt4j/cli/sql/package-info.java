/**
 * The commands sql and load. Both work through JDBC.
 *
 * <p>Start at {@code SqlCommand}. Its {@code ScriptRunner} takes text from the arguments, from a
 * file or from the {@code SqlShell}. That runs statements on a {@code SqlSession}, which prints
 * their results, and leaves the rest to {@code DotCommands} and {@code DumpLoad}.
 *
 * <p>{@code LoadCommand} reads a CSV file into a table. {@code TableShape} describes the table to
 * the readers of {@code input.table}, and {@code TableLoad} inserts their rows in one transaction.
 */
package dev.nomt4j.cli.sql;
