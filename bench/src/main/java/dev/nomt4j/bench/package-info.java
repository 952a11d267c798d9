/**
 * The command line of {@code bin/bench}. Nothing in this module is API.
 *
 * <p>Start at {@code Bench}. Each {@code Experiment} is a command, which {@code Measurement} runs.
 * It has {@code harness} start a process for each {@code job}, in which {@code worker} runs a
 * {@code workload} on one of the stores in {@code engine}.
 *
 * <p>{@code sql} compares the JDBC driver with its peers, {@code jmh} has the microbenchmarks,
 * {@code scaling} checks how costs grow, and {@code OverlayMemory} weighs overlays.
 */
@NullMarked
package dev.nomt4j.bench;

import org.jspecify.annotations.NullMarked;
