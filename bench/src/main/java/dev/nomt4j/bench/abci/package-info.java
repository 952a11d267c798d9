/**
 * What it costs to be a chain: {@code bin/bench abci}.
 *
 * <p>Start at {@code AbciBenchmark}. {@code Payments} makes the example token's transactions.
 * {@code AdapterRun} runs them on a bare store and through the server, and {@code NetworkRun} on
 * four validators.
 */
@NullMarked
package dev.nomt4j.bench.abci;

import org.jspecify.annotations.NullMarked;
