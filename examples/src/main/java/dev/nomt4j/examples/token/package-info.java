/**
 * A token on a CometBFT chain, with signatures, nonces and fees.
 *
 * <p>Start at {@code TokenChain}, which has the rules. A {@code Payment} is its one kind of
 * transaction, and {@code TokenNode} runs it beside a CometBFT. {@code Notary} is the smallest
 * chain that there is.
 */
@NullMarked
package dev.nomt4j.examples.token;

import org.jspecify.annotations.NullMarked;
