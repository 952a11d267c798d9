/**
 * {@code bin/bench scaling}: whether ten times the work takes about ten times as long.
 *
 * <p>Start at {@code ScalingCommand}. A {@code ScalingCase} is one use of the public API with one
 * dimension that grows, and each run of it gets a {@code Trial}. The cases are listed by subject,
 * in {@code SessionCases}, {@code QueueCases}, {@code ChainCases}, {@code ArchiveCases}, {@code
 * ProofCases} and {@code StoreCases}.
 */
@NullMarked
package dev.nomt4j.bench.scaling;

import org.jspecify.annotations.NullMarked;
