/**
 * Reads a CSV or TSV file as typed values for the columns of a table. It is told of those as {@code
 * TargetColumn}s, and uses nothing of the SQL driver.
 *
 * <p>Start at {@code TableFile}. {@code HeaderSearch} finds the header among the first rows, and
 * each column gets a {@code FieldParser}, which leaves numbers to {@code NumberParser} and dates to
 * {@code DateParser}.
 *
 * <p>A spelling with two meanings, such as 1,234 or 01/02/2024, is not guessed at. The user's
 * {@code Spellings} decide it, and the parsers remember what a column has shown, and refuse a later
 * field that contradicts it.
 */
package dev.nomt4j.cli.input.table;
