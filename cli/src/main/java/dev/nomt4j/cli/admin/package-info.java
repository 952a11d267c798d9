/**
 * The commands on a store as a whole: backup, check, compact, stats, export and import. Each class
 * is one command, and the work is done by the store's public API.
 *
 * <p>Start at {@code ImportCommand}, which builds a store from what {@code ExportCommand} wrote, or
 * from a CSV or JSON state that {@code input.state} reads.
 */
package dev.nomt4j.cli.admin;
