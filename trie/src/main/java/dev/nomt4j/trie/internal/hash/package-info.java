/**
 * The hash functions.
 *
 * <p>A {@code Kernel} hashes many inputs of up to 64 bytes side by side, in loops that the JIT
 * vectorises. It reads and writes {@code HashWords}. {@code ValueHash} takes input of any length. A
 * kernel belongs to one thread. Start at {@code Kernel}.
 */
@NullMarked
package dev.nomt4j.trie.internal.hash;

import org.jspecify.annotations.NullMarked;
