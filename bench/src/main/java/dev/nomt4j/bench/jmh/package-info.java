/**
 * Microbenchmarks, which {@code bin/bench jmh} runs: the hash kernels, lookups through a chain of
 * overlays, freezing a block, and proofs. Each class stands alone.
 */
@NullMarked
package dev.nomt4j.bench.jmh;

import org.jspecify.annotations.NullMarked;
