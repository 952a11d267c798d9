/**
 * Runs and calls the real CometBFT, for the command line, the benchmark and the tests. It needs
 * Jackson.
 *
 * <p>Start at {@code LocalNetwork}, which starts and stops the processes of a network on loopback.
 * {@code NetworkFiles} makes and finds its keys, genesis and ports. {@code CometRpc} is a client of
 * one node.
 */
@NullMarked
package dev.nomt4j.abci.internal.network;

import org.jspecify.annotations.NullMarked;
