/**
 * Puts the store together, behind the exported classes.
 *
 * <p>{@code Engine} opens the files, recovers, and owns everything else. {@code Writer} is its half
 * that changes files, which a read-only store lacks. {@code Proofs} connects a view to the prover.
 *
 * <p>A block is written and frozen in {@code block}, made durable in {@code commit}, and read
 * through {@code read}. Start at {@code Engine}.
 */
@NullMarked
package dev.nomt4j.internal;

import org.jspecify.annotations.NullMarked;
