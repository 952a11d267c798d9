/**
 * Takes CometBFT's connections, and hands each call to its part of the node.
 *
 * <p>Start at {@code Dispatcher}, which has every call in one switch. {@code SocketServer} gives
 * each connection a thread, and decides what ends a connection and what ends the node.
 */
@NullMarked
package dev.nomt4j.abci.internal.server;

import org.jspecify.annotations.NullMarked;
