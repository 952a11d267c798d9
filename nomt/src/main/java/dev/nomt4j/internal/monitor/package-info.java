/**
 * What a store says about itself.
 *
 * <p>{@code Health} knows whether it is closed, read-only or has failed. {@code Meters} are the
 * counters behind {@code StatsRecord}, and {@code Diagnostics} sends log messages and Flight
 * Recorder events. All are thread-safe, and call nothing else in the store. Start at {@code
 * Health}.
 */
@NullMarked
package dev.nomt4j.internal.monitor;

import org.jspecify.annotations.NullMarked;
