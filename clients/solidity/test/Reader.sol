// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.13;

import {NomtProof} from "../src/NomtProof.sol";

/// @notice The least contract that uses the library.
contract Reader {
    function get(bytes32 root, bytes32 key, bytes calldata proof)
        external
        view
        returns (bool present, bytes calldata value)
    {
        return NomtProof.get(root, key, proof);
    }
}
