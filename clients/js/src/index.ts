import type { BytesLike } from "./bytes.js";
import { readAny, requireKeys, requireRows, type ProofData } from "./forms.js";
import { ProvenRows, type RowOptions } from "./sql/rows.js";
import { VerifiedProof } from "./verified.js";

export { toHex, type BytesLike } from "./bytes.js";
export { InvalidProofError, NotCoveredError, type Reason } from "./errors.js";
export type { ProofData } from "./forms.js";
export type { KeyRange } from "./proof.js";
export { textKey, type Scheme } from "./scheme.js";
export type { Column, ColumnType, Kind, SqlValue } from "./sql/types.js";
export type { ProvenRows, Row, RowOptions } from "./sql/rows.js";
export type { TrieNode } from "./trie.js";
export type { Entry, Lookup, VerifiedProof } from "./verified.js";

/** Checks a proof of keys and ranges against a root that you trust. Throws `InvalidProofError`. */
export function verifyProof(proof: ProofData, root: BytesLike): VerifiedProof {
  return new VerifiedProof(requireKeys(readAny(proof)), root);
}

/** Checks a proof of a row, of its absence or of a whole table. Throws `InvalidProofError`. */
export function verifyRows(proof: ProofData, root: BytesLike, options?: RowOptions): ProvenRows {
  return new ProvenRows(requireRows(readAny(proof)), root, options);
}
