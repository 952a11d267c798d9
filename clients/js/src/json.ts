import { concat, HASH_BYTES, toBytes } from "./bytes.js";
import { malformed, requireVersion } from "./errors.js";
import { decodeProof, type Proof } from "./proof.js";
import { keyLength, SCHEMES, type Scheme } from "./scheme.js";
import { Tag } from "./trie.js";

export type JsonObject = Record<string, unknown>;

/** Reads an object, and refuses a repeated field, of which `JSON.parse` would keep the last. */
export function parseObject(text: string): JsonObject {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw malformed("it is in no form that prove writes, or is cut short");
  }
  const object = asObject(value);
  if (countColons(text) !== countFields(object)) {
    throw malformed("a field is repeated, or nested too deeply");
  }
  return object;
}

function countColons(json: string): number {
  let count = 0;
  for (let at = 0, quoted = false; at < json.length; at++) {
    if (json[at] === "\\") {
      at++;
    } else if (json[at] === '"') {
      quoted = !quoted;
    } else if (json[at] === ":" && !quoted) {
      count++;
    }
  }
  return count;
}

/** A proof has objects only at the top, and in the arrays there. */
function countFields(object: JsonObject): number {
  const items = Object.values(object).filter(Array.isArray).flat();
  const nested = items.filter((item) => typeof item === "object" && item !== null);
  return [object, ...nested].reduce((count, item) => count + Object.keys(item).length, 0);
}

function asObject(value: unknown): JsonObject {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw malformed("an object is expected");
  }
  return value as JsonObject;
}

export function asArray(value: unknown): unknown[] {
  if (!Array.isArray(value)) {
    throw malformed("an array is expected");
  }
  return value;
}

export function asString(value: unknown): string {
  if (typeof value !== "string") {
    throw malformed("a string is expected");
  }
  return value;
}

export function asBytes(value: unknown, length?: number): Uint8Array {
  const text = asString(value);
  let bytes: Uint8Array;
  try {
    bytes = toBytes(text);
  } catch {
    throw malformed("hex is expected");
  }
  if (length !== undefined && bytes.length !== length) {
    throw malformed(`a key or a hash has ${bytes.length} bytes, not ${length}`);
  }
  return bytes;
}

/** Requires exactly these fields, so that none is carried that nothing verifies. */
export function requireFields(object: JsonObject, names: string): JsonObject {
  if (Object.keys(object).sort().join() !== names) {
    throw malformed(`the fields ${names} are expected`);
  }
  return object;
}

export function requireJsonVersion(version: unknown): void {
  if (typeof version !== "number") {
    throw malformed("the version is not a number");
  }
  requireVersion(version);
}

/** Reads the JSON of a proof of keys by way of the binary form, which it follows field for field. */
export function proofFromJson(json: JsonObject): Proof {
  requireFields(json, "absent,nodes,ranges,scheme,version");
  requireJsonVersion(json.version);
  const scheme = SCHEMES.find((name) => name === json.scheme);
  if (scheme === undefined) {
    throw malformed("the scheme is unknown");
  }
  const key = (value: unknown) => asBytes(value, keyLength(scheme));
  const absent = asArray(json.absent).map(key);
  const ranges = asArray(json.ranges).map((range) => {
    const { first, last } = requireFields(asObject(range), "first,last");
    return concat([key(first), key(last)]);
  });
  const nodes = asArray(json.nodes).map((node) => concat(encodeNode(asObject(node), scheme)));
  const start = [0x4e, 0x4d, 0x54, 0x50, 1, SCHEMES.indexOf(scheme)];
  return decodeProof(
    concat([start, varint(absent.length), ...absent, varint(ranges.length), ...ranges, ...nodes]),
  );
}

function encodeNode(node: JsonObject, scheme: Scheme): ArrayLike<number>[] {
  const hash = (value: unknown) => asBytes(value, HASH_BYTES);
  const key = () => asBytes(node.key, keyLength(scheme));
  switch (`${asString(node.type)}:${Object.keys(node).sort().join()}`) {
    case "empty:type":
      return [[Tag.EMPTY]];
    case "hidden:hash,type":
      return [[Tag.HIDDEN], hash(node.hash)];
    case "branch:type":
      return [[Tag.BRANCH]];
    case "branch:left,type":
      return [[Tag.LEFT_HIDDEN], hash(node.left)];
    case "branch:right,type":
      return [[Tag.RIGHT_HIDDEN], hash(node.right)];
    case "chain:bits,type":
      return [[Tag.CHAIN], packBits(asString(node.bits))];
    case "leaf:key,type,valueHash":
      return [[Tag.HASHED_LEAF], key(), hash(node.valueHash)];
    case "entry:key,type,value":
    case "leaf:key,type,value": {
      const value = asBytes(node.value);
      const tag = node.type === "entry" ? Tag.ENTRY : Tag.SHORT_LEAF;
      return [[tag], key(), varint(value.length), value];
    }
    default:
      throw malformed("a node has fields that no node has");
  }
}

function packBits(bits: string): number[] {
  if (!/^[01]{1,255}$/.test(bits)) {
    throw malformed("a chain must be 1 to 255 of the digits 0 and 1");
  }
  return [bits.length, ...bits.match(/.{1,8}/g)!.map((byte) => parseInt(byte.padEnd(8, "0"), 2))];
}

function varint(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...varint(value >>> 7)];
}
