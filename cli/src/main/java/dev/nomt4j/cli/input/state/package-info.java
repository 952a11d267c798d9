/**
 * Reads keys and values: blocks of changes for apply, and whole states for import.
 *
 * <p>{@code BlockFile} hands on each change as it is read, and {@code JamTrace} reads the two
 * states of a trace step. For a state, start at {@code StateFile}. It reads {@code CsvState} or
 * {@code JamState} in any order, sorts the entries in bounded memory with {@code ExternalSort}, and
 * treats a repeated key by the {@code DuplicatePolicy}. Each {@code StateEntry} keeps its line, for
 * the error message.
 *
 * <p>{@code ValueSpelling} tells hex from decimal values, and {@code TopFields} recognises JSON
 * that is meant for another command or another chain.
 */
package dev.nomt4j.cli.input.state;
