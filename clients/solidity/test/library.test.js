// Compiles the library with solc, and runs Java's vectors through it on the EVM of EthereumJS.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { createEVM } from "@ethereumjs/evm";
import solc from "solc";
import { vector, vectors } from "../../js/test/vectors.js";

const hex = (text) => Buffer.from(text.replace(/^0x/, ""), "hex");
const word = (number) => hex(number.toString(16).padStart(64, "0"));
const evm = await createEVM();
const builds = {
  optimised: compile({ optimizer: { enabled: true, runs: 200 } }),
  unoptimised: compile({}),
};

function compile(settings) {
  const source = (name) => [
    name,
    { content: readFileSync(new URL(`../${name}`, import.meta.url), "utf8") },
  ];
  const input = {
    language: "Solidity",
    sources: Object.fromEntries(["src/NomtProof.sol", "test/Reader.sol"].map(source)),
    settings: {
      ...settings,
      evmVersion: "cancun",
      outputSelection: { "*": { "*": ["evm.deployedBytecode.object", "evm.methodIdentifiers"] } },
    },
  };
  const output = JSON.parse(solc.compile(JSON.stringify(input)));
  assert.deepEqual(
    (output.errors ?? []).map((error) => error.formattedMessage),
    [],
  );
  const { deployedBytecode, methodIdentifiers } = output.contracts["test/Reader.sol"].Reader.evm;
  return { code: hex(deployedBytecode.object), selector: hex(Object.values(methodIdentifiers)[0]) };
}

/** Returns the line that `nomt verify` would print, or null if the library refuses; and the gas. */
async function get({ code, selector }, root, key, proof) {
  const data = Buffer.concat([selector, hex(root), key, word(96), word(proof.length), proof]);
  // In a transaction, the precompiles are warm from the start.
  evm.journal.addAlwaysWarmAddress("2".padStart(40, "0"));
  const result = await evm.runCode({ code, data, gasLimit: 10_000_000n });
  const returned = Buffer.from(result.returnValue);
  const gas = Number(result.executionGasUsed);
  if (result.exceptionError) {
    assert.equal(returned.length, 4, "a refusal is one of the library's errors");
    return { line: null, gas };
  }
  const value = returned.subarray(96, 96 + returned.readUInt32BE(92)).toString("hex");
  return {
    line: `0x${key.toString("hex")},${returned[31] ? `0x${value}` : `absent${value}`}\n`,
    gas,
  };
}

const proofOf = ({ bytes }) => (bytes[0] === 0x30 ? hex(bytes.toString().trim()) : bytes);
const keyOf = (proof) => Buffer.concat([proof.subarray(8, 40)], 32);

test("the library agrees with Java on every vector of its form", async () => {
  const own = vectors.filter(({ form, options }) => form === "evm" && options.length === 0);
  assert.ok(own.filter(({ exitCode }) => exitCode === 0).length > 20);
  assert.ok(own.filter(({ exitCode }) => exitCode === 1).length > 200);
  for (const each of own) {
    const proof = proofOf(each);
    const { line } = await get(builds.optimised, each.root, keyOf(proof), proof);
    assert.equal(line, each.exitCode === 0 ? each.output : null, each.name);
  }
});

test("a valid proof is refused for any other key", async () => {
  for (const name of ["sha256 alice evm", "sha256 nobody evm", "sha256 empty store evm"]) {
    const proof = proofOf(vector(name));
    const other = keyOf(proof);
    other[31] ^= 1;
    assert.equal((await get(builds.optimised, vector(name).root, other, proof)).line, null, name);
  }
});

test("a proof of depth 24 takes under 30,000 gas, calldata aside", async (context) => {
  for (const end of ["present", "neighbour", "empty"]) {
    const deep = vector(`depth 24 ${end}`);
    const proof = proofOf(deep);
    assert.equal(proof.readUInt16BE(6), 24);
    const calldata = proof.reduce((sum, byte) => sum + (byte === 0 ? 4 : 16), 0);
    for (const [name, build] of Object.entries(builds)) {
      const { line, gas } = await get(build, deep.root, keyOf(proof), proof);
      context.diagnostic(
        `${end}, ${name}: ${gas} gas; ${proof.length} bytes, ${calldata} gas of calldata`,
      );
      assert.equal(line, deep.output);
      assert.ok(gas < 30_000);
    }
  }
});
