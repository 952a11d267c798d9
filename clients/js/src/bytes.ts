import { bytesToHex, hexToBytes } from "@noble/hashes/utils.js";

/** Bytes, or their hex with or without `0x`. */
export type BytesLike = Uint8Array | string;

export const HASH_BYTES = 32;

export function toHex(bytes: Uint8Array): string {
  return `0x${bytesToHex(bytes)}`;
}

/** Returns bytes as they are, and reads hex. Throws a `RangeError` that names `what`. */
export function toBytes(value: BytesLike, what = "the value"): Uint8Array {
  if (typeof value !== "string") {
    return value;
  }
  try {
    return hexToBytes(value.trim().replace(/^0x/i, ""));
  } catch {
    throw new RangeError(`${what} is not whole bytes in hex`);
  }
}

export function utf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/** Keeps a byte-order mark, which is stored text like any other. */
export function fromUtf8(bytes: Uint8Array): string {
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
}

/** Joins any number of pieces, where spreading them as arguments would overflow the stack. */
export function concat(pieces: readonly ArrayLike<number>[]): Uint8Array {
  const all = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    all.set(piece, offset);
    offset += piece.length;
  }
  return all;
}

export function compare(a: Uint8Array, b: Uint8Array): number {
  const length = Math.min(a.length, b.length);
  for (let i = 0; i < length; i++) {
    if (a[i] !== b[i]) {
      return a[i]! - b[i]!;
    }
  }
  return a.length - b.length;
}

export function isZero(bytes: Uint8Array): boolean {
  return bytes.every((byte) => byte === 0);
}

export function startsWith(bytes: Uint8Array, ascii: string): boolean {
  return compare(bytes.subarray(0, ascii.length), utf8(ascii)) === 0;
}

/** Returns a bit, counted from the high bit of the first byte. */
export function bit(bytes: Uint8Array, index: number): number {
  return (bytes[index >> 3]! >> (7 - (index & 7))) & 1;
}

/** Reads an unsigned big-endian number. */
export function toBigInt(bytes: Uint8Array): bigint {
  return bytes.length === 0 ? 0n : BigInt(toHex(bytes));
}

/** Writes the low bytes of a number in two's complement, big-endian. */
export function fromBigInt(value: bigint, length: number): Uint8Array {
  const digits = BigInt.asUintN(8 * length, value).toString(16);
  return length === 0 ? new Uint8Array() : hexToBytes(digits.padStart(2 * length, "0"));
}
