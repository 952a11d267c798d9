// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.13;

/// @title Proofs of one key of a nomt4j store in the sha256 scheme
/// @notice `nomt prove --format evm` and Java's `Evm.toBytes` make the proofs.
/// @dev Integers are big-endian.
///
///     proof:    "NMTE" | u8 version | u8 kind | u16 depth | key | depth * sibling | end
///     sibling:  a hash, or zeros for an empty half; from the root down, and the last is not empty
///     end:      PRESENT     the value, up to the last byte
///               EMPTY       nothing
///               NEIGHBOUR   key | hash of the value
///
/// A leaf's hash has its top bit set and a branch's has it cleared, so neither can pass for the other.
library NomtProof {
    /// @notice The bytes break the format, or are of a version that this library does not read.
    error MalformedProof();

    /// @notice The proof is of another key, or does not show that this one is absent.
    error WrongKey();

    /// @notice The proof leads to another root.
    error RootMismatch();

    bytes5 private constant MAGIC_AND_VERSION = "NMTE\x01";
    uint256 private constant PRESENT = 0;
    uint256 private constant EMPTY = 1;
    uint256 private constant NEIGHBOUR = 2;
    uint256 private constant KEY_OFFSET = 8;
    uint256 private constant SIBLINGS_OFFSET = KEY_OFFSET + 32;
    bytes32 private constant LEAF_BIT = bytes32(uint256(1) << 255);

    /// @notice Returns a key's value under a root, or that it has none. Reverts on an invalid proof.
    /// @param root a root that the contract trusts
    /// @return present whether the key has a value, which may be empty
    /// @return value a part of `proof`; empty if the key is absent
    function get(bytes32 root, bytes32 key, bytes calldata proof)
        internal
        view
        returns (bool present, bytes calldata value)
    {
        (uint256 kind, bytes calldata siblings, bytes calldata end) = split(key, proof);
        if (climb(endHash(kind, key, siblings.length / 32, end), key, siblings) != root) {
            revert RootMismatch();
        }
        present = kind == PRESENT;
        value = present ? end : end[:0];
    }

    function split(bytes32 key, bytes calldata proof)
        private
        pure
        returns (uint256 kind, bytes calldata siblings, bytes calldata end)
    {
        if (proof.length < SIBLINGS_OFFSET || bytes5(proof) != MAGIC_AND_VERSION) {
            revert MalformedProof();
        }
        kind = uint8(proof[5]);
        uint256 depth = uint16(bytes2(proof[6:]));
        uint256 endOffset = SIBLINGS_OFFSET + 32 * depth;
        if (depth > 256 || proof.length < endOffset) revert MalformedProof();
        if (depth > 0 && bytes32(proof[endOffset - 32:]) == 0) revert MalformedProof();
        if (bytes32(proof[KEY_OFFSET:]) != key) revert WrongKey();
        siblings = proof[SIBLINGS_OFFSET:endOffset];
        end = proof[endOffset:];
    }

    /// @dev Returns the hash of the node at which the key's path ends.
    function endHash(uint256 kind, bytes32 key, uint256 depth, bytes calldata end)
        private
        view
        returns (bytes32)
    {
        if (kind == PRESENT) return hashPair(key, sha256(end)) | LEAF_BIT;
        if (kind == EMPTY && end.length == 0) return 0;
        if (kind != NEIGHBOUR || end.length != 64) revert MalformedProof();
        bytes32 other = bytes32(end);
        // Another key's leaf shows absence only where the key's own would have been.
        if (other == key || (other ^ key) >> (256 - depth) != 0) revert WrongKey();
        return hashPair(other, bytes32(end[32:])) | LEAF_BIT;
    }

    /// @dev Hashes from the end of the key's path up to the root.
    function climb(bytes32 node, bytes32 key, bytes calldata siblings)
        private
        view
        returns (bytes32)
    {
        for (uint256 level = siblings.length / 32; level > 0;) {
            unchecked {
                --level;
            }
            bytes32 sibling;
            assembly ("memory-safe") {
                sibling := calldataload(add(siblings.offset, shl(5, level)))
            }
            bool goesLeft = (key << level) & LEAF_BIT == 0;
            node = (goesLeft ? hashPair(node, sibling) : hashPair(sibling, node)) & ~LEAF_BIT;
        }
        return node;
    }

    /// @dev Calls the precompile on the scratch space, where `sha256` would allocate and copy.
    function hashPair(bytes32 left, bytes32 right) private view returns (bytes32 digest) {
        assembly ("memory-safe") {
            mstore(0, left)
            mstore(32, right)
            if iszero(staticcall(gas(), 2, 0, 64, 0, 32)) { revert(0, 0) }
            digest := mload(0)
        }
    }
}
