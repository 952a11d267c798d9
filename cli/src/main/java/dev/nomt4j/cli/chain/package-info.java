/**
 * The commands of a SQL chain: keygen, node, testnet, send and query.
 *
 * <p>Start at {@code NodeCommand}, which is all that a node is. {@code TestnetCommand} runs several
 * of them, each with a CometBFT. {@code SendCommand} and {@code QueryCommand} are the client, and
 * reach a node through {@code NodeOptions}. {@code KeyFile} has the form of a key on the disk.
 */
@NullMarked
package dev.nomt4j.cli.chain;

import org.jspecify.annotations.NullMarked;
