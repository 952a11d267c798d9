/**
 * Reads files as people have them: compressed or not, in any encoding, with any line ends.
 *
 * <p>Start at {@code InputFile}, which undoes compression ({@code Gunzip}) and encoding ({@code
 * TextDecoder}, {@code CodePage}). {@code CsvFile} and {@code JsonInput} read the two syntaxes.
 * {@code input.state} makes keys and values of them, and {@code input.table} makes rows. {@code
 * input.script} reads SQL. Everything streams, and {@code InputLimits} bounds what is held at once.
 * Rows that must be read twice wait in a {@code RowSpool}.
 *
 * <p>One wrong byte is a wrong root, so nothing here guesses: a form with two readings is a {@code
 * BadInputException} that names the line and the flag that settles it.
 */
package dev.nomt4j.cli.input;
