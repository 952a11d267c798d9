/**
 * Reads SQL: scripts, and the dumps of SQLite and PostgreSQL. It runs nothing.
 *
 * <p>Start at {@code SqlFile}, whose {@code ScriptText} gives one statement or line at a time.
 *
 * <p>A dump is in another dialect, and in an order that does not suit: PostgreSQL adds keys after
 * the rows, and SQLite's rows may not fit their declared types or precede their parents. So a
 * {@code DumpReader} reads all of it into a {@code Dump} first. {@code DumpLexer} cuts it into
 * {@code Phrase}s, which {@code SqliteDump} or {@code PostgresDump} understands. A {@code
 * DumpedTable} gathers all that is said of one table, and then writes its definition.
 */
package dev.nomt4j.cli.input.script;
