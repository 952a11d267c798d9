/**
 * Writes rows as a table, CSV or JSON. Start at {@code RowWriter}, which {@code TableWriter},
 * {@code CsvWriter} and {@code JsonWriter} implement. All three stream, so a result may be larger
 * than the heap.
 *
 * <p>Stored text is untrusted, so whatever reaches a terminal goes through {@code Printable}.
 */
package dev.nomt4j.cli.output;
