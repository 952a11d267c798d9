import { compare, startsWith, toBigInt } from "./bytes.js";
import { Cursor } from "./cursor.js";
import { InvalidProofError, requireVersion } from "./errors.js";
import { keyLength, SCHEMES, type Scheme } from "./scheme.js";
import { TrieReader, type TrieNode } from "./trie.js";

/** The most bytes that a proof may have: 256 MiB. */
export const MAX_PROOF_BYTES = 256 << 20;

/** The keys from `first` to `last`, both included. */
export interface KeyRange {
  readonly first: Uint8Array;
  readonly last: Uint8Array;
}

/** A proof that is known to follow the format, but not to be true. */
export interface Proof {
  readonly scheme: Scheme;
  readonly absentKeys: readonly Uint8Array[];
  readonly ranges: readonly KeyRange[];
  readonly trie: TrieNode;
}

export function requireSize(length: number, limit = MAX_PROOF_BYTES): void {
  if (length > limit) {
    throw new InvalidProofError("TOO_LARGE", `a proof is at most ${MAX_PROOF_BYTES} bytes`);
  }
}

/** Reads a copy of the binary form, which starts with `NMTP`. */
export function decodeProof(bytes: Uint8Array): Proof {
  requireSize(bytes.length);
  const input = new Cursor(new Uint8Array(bytes));
  if (!startsWith(input.take(4), "NMTP")) {
    throw new InvalidProofError("MALFORMED", "the bytes are not a nomt4j proof");
  }
  requireVersion(input.u8());
  const number = input.u8();
  const scheme = SCHEMES[number];
  if (scheme === undefined) {
    throw input.malformed(`no scheme has the number ${number}`);
  }
  const key = () => input.take(keyLength(scheme));
  const absentKeys = input.repeat(input.varint(), key);
  if (absentKeys.some((next, i) => i > 0 && compare(absentKeys[i - 1]!, next) >= 0)) {
    throw input.malformed("the absent keys do not ascend");
  }
  const ranges = input.repeat(input.varint(), () => ({ first: key(), last: key() }));
  if (ranges.some((range, i) => !follows(range, ranges[i - 1]))) {
    throw input.malformed("the ranges do not ascend, or touch");
  }
  const trie = new TrieReader(scheme, input).read();
  input.requireEnd();
  return { scheme, absentKeys, ranges, trie };
}

function follows(range: KeyRange, previous: KeyRange | undefined): boolean {
  return (
    compare(range.first, range.last) <= 0 &&
    (previous === undefined || toBigInt(previous.last) + 1n < toBigInt(range.first))
  );
}
