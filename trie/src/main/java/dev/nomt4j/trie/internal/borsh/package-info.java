/**
 * Translates proofs to and from the Borsh encodings of Rust NOMT.
 *
 * <p>{@code BorshReader} only changes the form of a proof. What it returns is as untrusted as its
 * input, until the {@code verify} package has checked it. Start at {@code BorshFormat}.
 */
@NullMarked
package dev.nomt4j.trie.internal.borsh;

import org.jspecify.annotations.NullMarked;
