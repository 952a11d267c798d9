import { malformed, requireVersion } from "../errors.js";
import {
  asArray,
  asBytes,
  asString,
  requireFields,
  requireJsonVersion,
  type JsonObject,
} from "../json.js";
import { decodeProof, type Proof } from "../proof.js";
import { Source } from "./source.js";

/** What a proof of rows is about, and the store's proof of the definition and the rows. */
export interface RowClaim {
  readonly table: string;
  /** The primary key's values as text; none for a whole table. */
  readonly key: readonly string[];
  readonly proof: Proof;
}

export function claimFromBytes(bytes: Uint8Array): RowClaim {
  const input = new Source(bytes);
  input.take(4);
  requireVersion(input.count());
  const table = input.text();
  const key = input.list(() => input.text());
  const proof = decodeProof(input.blob());
  input.requireEnd();
  return { table, key, proof };
}

export function claimFromJson(json: JsonObject): RowClaim {
  requireFields(json, "key,proof,rowProof,table");
  requireJsonVersion(json.rowProof);
  if (!/^0x/i.test(asString(json.proof))) {
    throw malformed("its hex has no 0x");
  }
  return {
    table: asString(json.table),
    key: asArray(json.key).map(asString),
    proof: decodeProof(asBytes(json.proof)),
  };
}
