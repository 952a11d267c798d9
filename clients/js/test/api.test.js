import assert from "node:assert/strict";
import { test } from "node:test";
import { NotCoveredError, textKey, toHex, verifyProof, verifyRows } from "../dist/index.js";
import { vector } from "./vectors.js";

const A = `0x${"00".repeat(31)}01`;
const B = `0x40${"00".repeat(31)}`;
const ROOT_A = "c6e25744545ddabdaf0a95201f8285e670ee9b3e0c1ced4a3006baafd1ac2fdf";
const ROOT_AB = "0x49e9ac1476b7d46f2876543de36c97a28e0ff443cec6f30fe8cda03ce8ea02d3";
const EXAMPLE = `4e4d54500100000005010003${ROOT_A}06${B.slice(2)}00`;

const verified = (name) => verifyProof(vector(name).bytes, vector(name).root);
const proven = (name) => verifyRows(vector(name).bytes, vector(name).root);

test("the manual's example shows an empty value, and nothing of the other key", () => {
  const state = verifyProof(EXAMPLE, ROOT_AB);
  assert.deepEqual(state.get(B), new Uint8Array());
  assert.equal(state.lookup(A).status, "not covered");
  assert.throws(() => state.get(A), NotCoveredError);
  assert.throws(() => state.get("0x01"), /32 bytes, not 1/);
  assert.throws(() => verifyProof(EXAMPLE, "0x01"), /a root is 32 bytes/);
});

test("changing the bytes afterwards changes nothing that was verified", () => {
  const { bytes, root } = vector("jam alice binary");
  const copy = Buffer.from(bytes);
  const state = verifyProof(copy, root);
  copy.fill(0);
  assert.equal(Buffer.from(state.get(textKey("jam", "alice"))).toString(), "100");
});

test("a range answers for what lies within it, and for nothing beyond", () => {
  const state = verified("blake3 prefix 40 binary");
  const keys = (entries) => entries.map((entry) => toHex(entry.key));
  assert.ok(keys(state.withPrefix("40")).includes(B));
  assert.deepEqual(state.between("40", "41"), state.withPrefix("40"));
  assert.deepEqual(keys(state.between("40", `${B}00`)), [B]);
  assert.deepEqual(state.between("40", B), []);
  assert.equal(state.get(`40${"77".repeat(31)}`), null);
  assert.throws(() => state.between("40", `41${"00".repeat(32)}`), NotCoveredError);
  assert.throws(() => state.between(null, "41"), NotCoveredError);
  assert.throws(() => state.withPrefix(""), NotCoveredError);
});

test("rows come with their types, and only for the table and key that are asked for", () => {
  const rows = proven("sha256 accounts alice binary");
  assert.deepEqual(rows.primaryKey, ["name"]);
  assert.deepEqual(rows.columns[1].type, { kind: "DECIMAL", precision: 30, scale: 2 });
  assert.deepEqual(rows.row("ACCOUNTS", "alice").values, [
    "alice",
    "100.50",
    2n ** 63n - 1n,
    7,
    false,
    Uint8Array.of(0, 255),
    "2025-03-04",
    null,
  ]);
  assert.throws(() => rows.row("accounts", "bob"), NotCoveredError);
  assert.throws(() => rows.row("other", "alice"), NotCoveredError);
  assert.throws(() => rows.allRows("accounts"), NotCoveredError);
  assert.equal(proven("sha256 accounts nobody binary").row("accounts", "nobody"), null);
});

test("a collation of the program's own must be given", () => {
  const { bytes, root } = vector("own collation");
  const collations = { backwards: (text) => [...text].reverse().join("") };
  const rows = verifyRows(bytes, root, { collations }).allRows("words");
  assert.deepEqual(
    rows.map((row) => row.values[0]),
    ["ba", "ab"],
  );
  assert.throws(() => verifyRows(bytes, root), /collation BACKWARDS/);
});

test("a proof past the limit is refused unread", () => {
  const bytes = new Uint8Array((256 << 20) + 1);
  bytes.set(Buffer.from("NMTP"));
  assert.throws(() => verifyProof(bytes, ROOT_AB), { reason: "TOO_LARGE" });
});

test("JSON of many nodes does not overflow the stack", () => {
  const nodes = Array(300_000).fill({ type: "branch" });
  const json = JSON.stringify({ version: 1, scheme: "jam", absent: [], ranges: [], nodes });
  assert.throws(() => verifyProof(json, ROOT_AB), /deeper than a key is long/);
});
