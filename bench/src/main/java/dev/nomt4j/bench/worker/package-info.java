/**
 * What runs inside a measured process.
 *
 * <p>Start at {@code Worker}, which takes a {@code Job} as JSON and prints its result as JSON. The
 * job's {@code Task} picks the measurement: {@code BlockRun}, {@code ReadsBesideCommits}, {@code
 * ColdGets}, {@code SmallCommits} or {@code Floors}. Its {@code Variant} names the engine, and its
 * {@code Scale} the size.
 *
 * <p>{@code Workload} is the seeded sequence of blocks. The Rust peer draws the same numbers in the
 * same order, so a change to it must be made there too.
 */
@NullMarked
package dev.nomt4j.bench.worker;

import org.jspecify.annotations.NullMarked;
