/**
 * The seeded states and blocks. The Rust peers draw the same numbers in the same order, so a change
 * here must be made in {@code bench/peer-rs} too.
 *
 * <p>Start at {@code Workload}. {@code AccountWorkload} runs transfers or blind writes on the state
 * of {@code AccountKeys}. {@code ChainWorkload} runs each {@code ContractCall} that it draws on the
 * state of {@code ChainState}. {@code SortedLoad} puts either {@code InitialState} in key order.
 */
@NullMarked
package dev.nomt4j.bench.workload;

import org.jspecify.annotations.NullMarked;
