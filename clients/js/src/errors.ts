/** Why a proof cannot be believed. These are the reasons of the Java verifier. */
export type Reason = "MALFORMED" | "TOO_LARGE" | "UNKNOWN_VERSION" | "ROOT_MISMATCH" | "UNPROVEN";

/** A proof cannot be believed. */
export class InvalidProofError extends Error {
  override readonly name = "InvalidProofError";

  constructor(
    readonly reason: Reason,
    message: string,
  ) {
    super(message);
  }
}

/** A valid proof says nothing of the key, the range or the row that was asked for. */
export class NotCoveredError extends Error {
  override readonly name = "NotCoveredError";
}

export function malformed(cause: string): InvalidProofError {
  return new InvalidProofError("MALFORMED", `the proof is malformed: ${cause}`);
}

export function unproven(claim: string): InvalidProofError {
  return new InvalidProofError("UNPROVEN", `the proof does not show ${claim}`);
}

export function requireVersion(version: number): void {
  if (version !== 1) {
    const message = `the proof has version ${version}, and this release reads 1`;
    throw new InvalidProofError("UNKNOWN_VERSION", message);
  }
}
