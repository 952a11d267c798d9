import { bit, HASH_BYTES, isZero } from "./bytes.js";
import type { Cursor } from "./cursor.js";
import { branchHash, hashedLeafHash, keyLength, leafHash, type Scheme } from "./scheme.js";

/** A node of a pruned trie. Only an entry is claimed: a neighbour is merely shown. */
export type TrieNode =
  | { readonly type: "empty" }
  | { readonly type: "hidden"; readonly hash: Uint8Array }
  | { readonly type: "branch"; readonly left: TrieNode; readonly right: TrieNode }
  /** Branch nodes in a row that each have an empty half, and the way through them as 0s and 1s. */
  | { readonly type: "chain"; readonly bits: string; readonly next: TrieNode }
  | { readonly type: "entry"; readonly key: Uint8Array; readonly value: Uint8Array }
  | { readonly type: "neighbour"; readonly key: Uint8Array; readonly hash: Uint8Array };

export const Tag = {
  EMPTY: 0,
  HIDDEN: 1,
  BRANCH: 2,
  LEFT_HIDDEN: 3,
  RIGHT_HIDDEN: 4,
  CHAIN: 5,
  ENTRY: 6,
  HASHED_LEAF: 7,
  SHORT_LEAF: 8,
} as const;

// What may stand where. With these, each pruned trie has exactly one encoding.
const FORKS: number[] = [Tag.BRANCH, Tag.LEFT_HIDDEN, Tag.RIGHT_HIDDEN];
const SHOWN = [...FORKS, Tag.CHAIN, Tag.ENTRY, Tag.HASHED_LEAF, Tag.SHORT_LEAF];
const AFTER_CHAIN = [...FORKS, Tag.HIDDEN];
const AFTER_LEFT_HIDDEN = [...SHOWN, Tag.HIDDEN];
const ANY = [...AFTER_LEFT_HIDDEN, Tag.EMPTY];

const EMPTY_HASH = new Uint8Array(HASH_BYTES);

/** Reads a pruned trie in preorder, and refuses any shape that no trie has. */
export class TrieReader {
  constructor(
    private readonly scheme: Scheme,
    private readonly input: Cursor,
  ) {}

  read(): TrieNode {
    return this.node("", ANY);
  }

  /** Reads the node at a path of 0s and 1s. */
  private node(path: string, allowed: number[]): TrieNode {
    const tag = this.input.u8();
    if (!allowed.includes(tag)) {
      throw this.input.malformed(`a node of kind ${tag} cannot stand here`);
    } else if (tag === Tag.EMPTY) {
      return { type: "empty" };
    } else if (tag === Tag.HIDDEN) {
      return this.hidden(path, this.input.take(HASH_BYTES));
    } else if (tag === Tag.CHAIN) {
      return this.chain(path);
    }
    return FORKS.includes(tag) ? this.fork(tag, path) : this.leaf(tag, path);
  }

  private fork(tag: number, path: string): TrieNode {
    this.requireRoom(path.length + 1);
    const hash = this.input.take(tag === Tag.BRANCH ? 0 : HASH_BYTES);
    const left =
      tag === Tag.LEFT_HIDDEN ? this.hidden(`${path}0`, hash) : this.node(`${path}0`, SHOWN);
    const right =
      tag === Tag.RIGHT_HIDDEN
        ? this.hidden(`${path}1`, hash)
        : this.node(`${path}1`, tag === Tag.LEFT_HIDDEN ? AFTER_LEFT_HIDDEN : SHOWN);
    return { type: "branch", left, right };
  }

  private chain(path: string): TrieNode {
    const length = this.input.u8();
    const padded = bitsOf(this.input.take((length + 7) >> 3));
    if (length === 0 || padded.includes("1", length)) {
      throw this.input.malformed("a chain has no bits, or stray ones");
    }
    this.requireRoom(path.length + length + 1);
    const bits = padded.slice(0, length);
    return { type: "chain", bits, next: this.node(path + bits, AFTER_CHAIN) };
  }

  private hidden(path: string, hash: Uint8Array): TrieNode {
    // A JAM branch drops this bit, so with it set an empty half could pass for a full one.
    if (this.scheme === "jam" && path.endsWith("0") && bit(hash, 0) === 1) {
      throw this.input.malformed("the top bit of a left hash is set");
    } else if (isZero(hash)) {
      throw this.input.malformed("an empty subtree is given as a hash");
    }
    return { type: "hidden", hash };
  }

  private leaf(tag: number, path: string): TrieNode {
    const key = this.input.take(keyLength(this.scheme));
    if (compareToSubtree(key, path) !== 0) {
      throw this.input.malformed("a leaf is not on the path of its key");
    } else if (tag === Tag.HASHED_LEAF) {
      const hash = hashedLeafHash(this.scheme, key, this.input.take(HASH_BYTES));
      return { type: "neighbour", key, hash };
    }
    const length = this.input.varint();
    if (tag === Tag.SHORT_LEAF && (this.scheme !== "jam" || length > HASH_BYTES)) {
      throw this.input.malformed("only a JAM value of up to 32 bytes makes a short leaf");
    }
    const value = this.input.take(length);
    return tag === Tag.ENTRY
      ? { type: "entry", key, value }
      : { type: "neighbour", key, hash: leafHash(this.scheme, key, value) };
  }

  private requireRoom(depth: number): void {
    if (depth > 8 * keyLength(this.scheme)) {
      throw this.input.malformed("the trie is deeper than a key is long");
    }
  }
}

export function bitsOf(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(2).padStart(8, "0")).join("");
}

/** Tells whether a key lies before the subtree at a path, within it (0), or after it. */
export function compareToSubtree(key: Uint8Array, path: string): number {
  for (let depth = 0; depth < path.length; depth++) {
    const order = bit(key, depth) - (path[depth] === "1" ? 1 : 0);
    if (order !== 0) {
      return order;
    }
  }
  return 0;
}

export function nodeHash(scheme: Scheme, node: TrieNode): Uint8Array {
  switch (node.type) {
    case "empty":
      return EMPTY_HASH;
    case "hidden":
    case "neighbour":
      return node.hash;
    case "entry":
      return leafHash(scheme, node.key, node.value);
    case "branch":
      return branchHash(scheme, nodeHash(scheme, node.left), nodeHash(scheme, node.right));
    case "chain":
      return [...node.bits].reduceRight(
        (below, way) =>
          way === "0"
            ? branchHash(scheme, below, EMPTY_HASH)
            : branchHash(scheme, EMPTY_HASH, below),
        nodeHash(scheme, node.next),
      );
  }
}

/** Visits the hidden subtrees and the leaves from left to right, each with the path to it. */
export function visitEnds(
  node: TrieNode,
  visit: (end: TrieNode, path: string) => void,
  path = "",
): void {
  if (node.type === "branch") {
    visitEnds(node.left, visit, `${path}0`);
    visitEnds(node.right, visit, `${path}1`);
  } else if (node.type === "chain") {
    visitEnds(node.next, visit, path + node.bits);
  } else if (node.type !== "empty") {
    visit(node, path);
  }
}
