/**
 * Starts the measured processes and reports on them. Nothing here is timed.
 *
 * <p>Start at {@code Comparison}, which runs the engines in turn, round after round, and takes the
 * median of each figure. {@code Workbench} loads each store once, and gives every run a fresh copy.
 * {@code Processes} runs one job at a time, each in a process of its own.
 *
 * <p>{@code BlockFigures} turns a raw run into the figures that {@code ResultTable} and {@code
 * Chart} show.
 */
@NullMarked
package dev.nomt4j.bench.harness;

import org.jspecify.annotations.NullMarked;
