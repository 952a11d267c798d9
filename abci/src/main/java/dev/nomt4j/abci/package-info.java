/**
 * Makes a store the state of a CometBFT chain.
 *
 * <p>Write an {@link dev.nomt4j.abci.Application}, and give it to an {@link
 * dev.nomt4j.abci.AbciServer}, which CometBFT connects to. The app hash is the store's root, and
 * the chain's height is the store's.
 */
@NullMarked
package dev.nomt4j.abci;

import org.jspecify.annotations.NullMarked;
