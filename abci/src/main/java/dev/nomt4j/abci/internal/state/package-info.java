/**
 * The application's state, as consensus, the mempool and queries each see it.
 *
 * <p>Start at {@code Consensus}, which keeps the proposals of a height as competing overlays and
 * commits the decided one. {@code BlockExecution} runs one block. {@code Mempool} checks
 * transactions on a session that is never frozen, and {@code TransactionDecoder} saves the block
 * from decoding them again. {@code ChainStore} hides from all of them that the genesis is not in
 * the store until the first block is.
 *
 * <p>A {@code ProtocolException} means that the caller is out of order, and nothing has changed.
 * Anything unchecked means that the node must stop.
 */
@NullMarked
package dev.nomt4j.abci.internal.state;

import org.jspecify.annotations.NullMarked;
