/**
 * The stores that run on the JVM, behind one interface. Start at {@code BenchEngine}.
 *
 * <p>{@code Nomt4jEngine} is our store. {@code RocksEngine} is RocksDB with no Merkle tree, and
 * {@code TuweniEngine} is a Merkle Patricia trie on top of that. An engine is for one thread,
 * except that others may read a {@code SharedEngine}. Rust NOMT is a program of its own, in {@code
 * bench/nomt-rs}.
 */
@NullMarked
package dev.nomt4j.bench.engine;

import org.jspecify.annotations.NullMarked;
