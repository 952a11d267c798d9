/**
 * Keys and values in flat arrays, as every other package passes them around.
 *
 * <p>{@code Changes} is a sorted list of puts and deletes, and {@code KeyList} a batch of keys to
 * read. {@code Cell} says how a value is stored. {@code Bits} treats a key as a path, and {@code
 * InclusiveRange} is a range of keys. Start at {@code Changes}.
 */
@NullMarked
package dev.nomt4j.trie.internal.keys;

import org.jspecify.annotations.NullMarked;
