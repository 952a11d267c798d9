/**
 * ABCI as bytes on a socket.
 *
 * <p>The messages, in {@code Abci}, are generated from {@code src/main/protobuf/abci.proto}. Start
 * at {@code MessageChannel}, which frames them. {@code AbciClient} plays CometBFT's part, for tests
 * and benchmarks.
 */
@NullMarked
package dev.nomt4j.abci.internal.wire;

import org.jspecify.annotations.NullMarked;
