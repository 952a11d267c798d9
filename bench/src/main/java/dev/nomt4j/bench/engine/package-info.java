/**
 * The stores that run on the JVM, behind one interface. Start at {@code BenchEngine}.
 *
 * <p>{@code Nomt4jEngine} is our store. {@code RocksEngine} is RocksDB with no Merkle tree, and
 * {@code TuweniEngine} is a Merkle Patricia trie on top of that. A {@code ChainEngine} also has
 * savepoints and lagging commits, which {@code RocksChainEngine} adds to RocksDB. An engine is for
 * one thread, except that others may read a {@code SharedEngine}.
 *
 * <p>The Rust peers are programs of their own, in {@code bench/nomt-rs} and {@code
 * bench/commonware}.
 */
@NullMarked
package dev.nomt4j.bench.engine;

import org.jspecify.annotations.NullMarked;
