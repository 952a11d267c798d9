/**
 * Reads a CSV or TSV file as typed values for the columns of a table. It is told of those as {@code
 * TargetColumn}s, and uses nothing of the SQL driver.
 *
 * <p>Start at {@code TableFile}. {@code HeaderSearch} finds the header among the first rows, and
 * each column gets a {@code FieldParser}, which leaves numbers to {@code NumberParser} and dates to
 * {@code DateParser}.
 *
 * <p>A spelling with two meanings, such as 1,234 or 01/02/2024, is not guessed at. The user's
 * {@code Spellings} decide it, or another field of its column does: a parser asks for its {@code
 * LaterFields}, which {@code RowsAhead} reads and keeps. A field that contradicts what its column
 * has shown is refused. {@code Backslashes} does the same for COPY's escapes.
 *
 * <p>For a file with no table, {@code TableGuess} makes one up, with a {@code ColumnGuess} for each
 * column.
 */
package dev.nomt4j.cli.input.table;
