import { blake2b } from "@noble/hashes/blake2.js";
import { blake3 } from "@noble/hashes/blake3.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { concat, HASH_BYTES, utf8 } from "./bytes.js";

/** How a set of keys and values is hashed to a root. */
export type Scheme = "blake3" | "sha256" | "jam";

/** The schemes, by their number in a proof. */
export const SCHEMES: readonly Scheme[] = ["blake3", "sha256", "jam"];

export function keyLength(scheme: Scheme): number {
  return scheme === "jam" ? 31 : 32;
}

export function hash(scheme: Scheme, bytes: Uint8Array): Uint8Array {
  if (scheme === "jam") {
    return blake2b(bytes, { dkLen: HASH_BYTES });
  }
  return scheme === "sha256" ? sha256(bytes) : blake3(bytes);
}

/** Returns the key that `nomt put --text` makes of a text. */
export function textKey(scheme: Scheme, text: string): Uint8Array {
  return hash(scheme, utf8(text)).slice(0, keyLength(scheme));
}

export function leafHash(scheme: Scheme, key: Uint8Array, value: Uint8Array): Uint8Array {
  if (scheme === "jam" && value.length <= HASH_BYTES) {
    const padding = new Uint8Array(HASH_BYTES - value.length);
    return hash(scheme, concat([[0x80 + value.length], key, value, padding]));
  }
  return hashedLeafHash(scheme, key, hash(scheme, value));
}

export function hashedLeafHash(scheme: Scheme, key: Uint8Array, valueHash: Uint8Array): Uint8Array {
  if (scheme === "jam") {
    return hash(scheme, concat([[0xc0], key, valueHash]));
  }
  const node = hash(scheme, concat([key, valueHash]));
  node[0]! |= 0x80;
  return node;
}

/** JAM clears the top bit of a branch's input, and NOMT that of its output. */
export function branchHash(scheme: Scheme, left: Uint8Array, right: Uint8Array): Uint8Array {
  const halves = concat([left, right]);
  if (scheme === "jam") {
    halves[0]! &= 0x7f;
    return hash(scheme, halves);
  }
  const node = hash(scheme, halves);
  node[0]! &= 0x7f;
  return node;
}
