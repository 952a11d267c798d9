/**
 * The form of a proof that contracts read. {@code EvmFormat} has its layout, and converts both
 * ways. The contract's side is {@code clients/solidity}.
 */
package dev.nomt4j.trie.internal.evm;
