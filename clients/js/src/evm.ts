import { HASH_BYTES, isZero, toHex } from "./bytes.js";
import { Cursor } from "./cursor.js";
import { requireVersion } from "./errors.js";
import { proofFromJson, type JsonObject } from "./json.js";
import { requireSize, type Proof } from "./proof.js";
import { bitsOf } from "./trie.js";

const PRESENT = 0;
const EMPTY = 1;
const NEIGHBOUR = 2;

/** Reads the form that contracts take, which starts with `NMTE`: one key's path, in sha256. */
export function proofFromEvm(bytes: Uint8Array): Proof {
  requireSize(bytes.length);
  const input = new Cursor(bytes);
  input.take(4);
  requireVersion(input.u8());
  const kind = input.u8();
  const depth = (input.u8() << 8) | input.u8();
  if (kind > NEIGHBOUR || depth > 8 * HASH_BYTES) {
    throw input.malformed("its kind or its depth is impossible");
  }
  const word = () => toHex(input.take(HASH_BYTES));
  const key = input.take(HASH_BYTES);
  const nodes = readPath(input, bitsOf(key).slice(0, depth), kind === EMPTY);
  if (kind === PRESENT) {
    nodes.push({ type: "entry", key: toHex(key), value: toHex(input.take(input.remaining)) });
  } else if (kind === NEIGHBOUR) {
    nodes.push({ type: "leaf", key: word(), valueHash: word() });
  } else if (depth === 0) {
    nodes.push({ type: "empty" });
  }
  input.requireEnd();
  const absent = kind === PRESENT ? [] : [toHex(key)];
  return proofFromJson({ version: 1, scheme: "sha256", absent, ranges: [], nodes });
}

/** A path that ends in an empty half becomes a chain that turns into its last sibling. */
function readPath(input: Cursor, path: string, endsEmpty: boolean): JsonObject[] {
  const nodes: JsonObject[] = [];
  let bits = "";
  [...path].forEach((way, level) => {
    const sibling = input.take(HASH_BYTES);
    if (isZero(sibling)) {
      bits += way;
      return;
    }
    const turnsAway = endsEmpty && level === path.length - 1;
    bits += turnsAway ? 1 - Number(way) : "";
    if (bits !== "") {
      nodes.push({ type: "chain", bits });
      bits = "";
    }
    const side = way === "0" ? "right" : "left";
    const hash = toHex(sibling);
    nodes.push(turnsAway ? { type: "hidden", hash } : { type: "branch", [side]: hash });
  });
  if (bits !== "") {
    throw input.malformed("the last sibling is empty");
  }
  return nodes;
}
