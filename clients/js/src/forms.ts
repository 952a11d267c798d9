import { startsWith } from "./bytes.js";
import { InvalidProofError } from "./errors.js";
import { proofFromEvm } from "./evm.js";
import { asBytes, parseObject, proofFromJson } from "./json.js";
import { decodeProof, MAX_PROOF_BYTES, requireSize, type Proof } from "./proof.js";
import { claimFromBytes, claimFromJson, type RowClaim } from "./sql/claim.js";

/** A proof as a file has it, or as text: JSON, or the hex of a binary form. */
export type ProofData = Uint8Array | string;

/** Reads a proof of keys or of rows in any form that `nomt prove` writes, but for Borsh. */
export function readAny(data: ProofData): Proof | RowClaim {
  if (typeof data !== "string" && startsWith(data, "NMT")) {
    if (startsWith(data, "NMTR")) {
      return claimFromBytes(data);
    }
    return startsWith(data, "NMTE") ? proofFromEvm(data) : decodeProof(data);
  }
  requireSize(data.length, 2 * MAX_PROOF_BYTES - 32);
  const text = (typeof data === "string" ? data : decodeText(data)).trim();
  if (/^(0x)?4e4d54/i.test(text)) {
    return readAny(asBytes(text));
  } else if (!text.startsWith("{")) {
    const message = "not a json, binary or evm proof; only nomt verify reads those in Borsh";
    throw new InvalidProofError("MALFORMED", message);
  }
  const json = parseObject(text);
  return "rowProof" in json ? claimFromJson(json) : proofFromJson(json);
}

/** Windows PowerShell saves a command's output as UTF-16. */
function decodeText(bytes: Uint8Array): string {
  const isWide = bytes[0] === 0xff && bytes[1] === 0xfe;
  return new TextDecoder(isWide ? "utf-16le" : "utf-8").decode(bytes);
}

export function requireKeys(proof: Proof | RowClaim): Proof {
  if ("table" in proof) {
    throw new InvalidProofError("MALFORMED", "the proof is of rows, and not of keys");
  }
  return proof;
}

export function requireRows(proof: Proof | RowClaim): RowClaim {
  if (!("table" in proof)) {
    throw new InvalidProofError("MALFORMED", "the proof is of keys, and not of rows");
  }
  return proof;
}
