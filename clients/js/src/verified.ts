import { compare, fromBigInt, toBigInt, toBytes, toHex, type BytesLike } from "./bytes.js";
import { InvalidProofError, NotCoveredError, unproven } from "./errors.js";
import type { KeyRange, Proof } from "./proof.js";
import { keyLength, type Scheme } from "./scheme.js";
import { compareToSubtree, nodeHash, visitEnds, type TrieNode } from "./trie.js";

export interface Entry {
  readonly key: Uint8Array;
  readonly value: Uint8Array;
}

/** What a proof says of one key. An empty value is present. */
export type Lookup =
  | { readonly status: "present"; readonly key: Uint8Array; readonly value: Uint8Array }
  | { readonly status: "absent" | "not covered"; readonly key: Uint8Array };

export function toRoot(root: BytesLike): Uint8Array {
  const bytes = toBytes(root, "the root");
  if (bytes.length !== 32) {
    throw new RangeError(`a root is 32 bytes, not ${bytes.length}`);
  }
  return bytes;
}

/**
 * The part of a state that a proof has shown to be under a root. Whoever made the proof chose what
 * it covers, so ask for the keys and ranges that you need. The arrays are shared: do not change them.
 */
export class VerifiedProof {
  readonly scheme: Scheme;
  /** The ranges whose every entry is shown. */
  readonly ranges: readonly KeyRange[];
  /** The pruned trie, for drawing. */
  readonly trie: TrieNode;
  readonly #absentKeys: readonly Uint8Array[];
  readonly #entries: readonly Entry[];

  constructor(proof: Proof, trustedRoot: BytesLike) {
    const root = toRoot(trustedRoot);
    const actual = nodeHash(proof.scheme, proof.trie);
    if (compare(actual, root) !== 0) {
      const message = `the proof leads to the root ${toHex(actual)}, not to ${toHex(root)}`;
      throw new InvalidProofError("ROOT_MISMATCH", message);
    }
    this.scheme = proof.scheme;
    this.ranges = proof.ranges;
    this.trie = proof.trie;
    this.#absentKeys = proof.absentKeys;
    this.#entries = checkClaims(proof);
  }

  lookup(wanted: BytesLike): Lookup {
    const key = toBytes(wanted, "the key");
    const length = keyLength(this.scheme);
    if (key.length !== length) {
      throw new RangeError(
        `keys of the ${this.scheme} scheme are ${length} bytes, not ${key.length}`,
      );
    }
    const entry = firstFrom(this.#entries, (each) => compare(each.key, key));
    if (entry !== undefined && compare(entry.key, key) === 0) {
      return { status: "present", ...entry };
    }
    const absent = firstFrom(this.#absentKeys, (each) => compare(each, key));
    const named = absent !== undefined && compare(absent, key) === 0;
    return { status: named || this.#covers(key, key) ? "absent" : "not covered", key };
  }

  /** Returns a key's value, or null if it is proved to have none. Throws `NotCoveredError`. */
  get(key: BytesLike): Uint8Array | null {
    const found = this.lookup(key);
    if (found.status === "not covered") {
      throw new NotCoveredError(`the proof does not cover the key ${toHex(found.key)}`);
    }
    return found.status === "present" ? found.value : null;
  }

  /**
   * Returns all the entries from one bound, included, to another, excluded. A bound may have any
   * length, and null leaves that end open. Throws `NotCoveredError` unless all of that is covered.
   */
  between(from: BytesLike | null, to: BytesLike | null): Entry[] {
    const end = to === null ? this.#keyCount(0) : this.#ceiling(toBytes(to));
    return this.#within(this.#ceiling(toBytes(from ?? "")), end);
  }

  /** Returns all the entries whose keys start with a prefix. Throws `NotCoveredError`. */
  withPrefix(prefix: BytesLike): Entry[] {
    const bytes = toBytes(prefix, "the prefix");
    const start = this.#ceiling(bytes);
    return this.#within(start, start + this.#keyCount(bytes.length));
  }

  /** Returns, in key order, the keys that are present and those that the proof names as absent. */
  keys(): Lookup[] {
    const present = this.#entries.map((entry): Lookup => ({ status: "present", ...entry }));
    const absent = this.#absentKeys.map((key): Lookup => ({ status: "absent", key }));
    return present.concat(absent).sort((a, b) => compare(a.key, b.key));
  }

  /** Returns how many keys start with a prefix of some length. */
  #keyCount(prefixLength: number): bigint {
    return 1n << BigInt(8 * (keyLength(this.scheme) - prefixLength));
  }

  /** Returns the lowest key that is not below a bound, as a number. */
  #ceiling(bound: Uint8Array): bigint {
    const key = new Uint8Array(keyLength(this.scheme));
    key.set(bound.subarray(0, key.length));
    return toBigInt(key) + (bound.length > key.length ? 1n : 0n);
  }

  #within(start: bigint, end: bigint): Entry[] {
    if (start >= end) {
      return [];
    }
    const first = fromBigInt(start, keyLength(this.scheme));
    const last = fromBigInt(end - 1n, first.length);
    if (!this.#covers(first, last)) {
      throw new NotCoveredError(`the proof does not cover ${describe({ first, last })}`);
    }
    return this.#entries.slice(
      indexFrom(this.#entries, ({ key }) => compare(key, first)),
      indexFrom(this.#entries, ({ key }) => (compare(key, last) > 0 ? 0 : -1)),
    );
  }

  #covers(first: Uint8Array, last: Uint8Array): boolean {
    const range = firstFrom(this.ranges, (each) => compare(each.last, last));
    return range !== undefined && compare(range.first, first) <= 0;
  }
}

/** Checks that nothing unclaimed can hold an absent key or lie in a range, and lists the entries. */
function checkClaims({ trie, absentKeys, ranges }: Proof): Entry[] {
  const entries: Entry[] = [];
  visitEnds(trie, (end, path) => {
    const place = (key: Uint8Array) =>
      "key" in end ? compare(key, end.key) : compareToSubtree(key, path);
    const absent = firstFrom(absentKeys, place);
    if (absent !== undefined && place(absent) === 0) {
      throw unproven(`that the key ${toHex(absent)} is absent`);
    } else if (end.type === "entry") {
      entries.push({ key: end.key, value: end.value });
      return;
    }
    const range = firstFrom(ranges, (each) => place(each.last));
    if (range !== undefined && place(range.first) <= 0) {
      throw unproven(describe(range));
    }
  });
  return entries;
}

function describe(range: KeyRange): string {
  return `all the keys from ${toHex(range.first)} to ${toHex(range.last)}`;
}

/** Returns the first of some sorted items whose `order` is not negative. */
function firstFrom<T>(items: readonly T[], order: (item: T) => number): T | undefined {
  return items[indexFrom(items, order)];
}

function indexFrom<T>(items: readonly T[], order: (item: T) => number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (order(items[middle]!) < 0) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}
