/**
 * The commands prove and verify, for keys, ranges and SQL rows.
 *
 * <p>Start at {@code VerifyCommand}, which needs a root and no store. {@code ProofFile} reads
 * either kind of proof in any form, and takes whatever is wrong with the file to mean that the
 * proof is invalid. {@code ProofJson} is the JSON form of a proof of keys. {@code KeyClaims} is
 * what the user expects of keys, which a {@code BorshProof} cannot be read without.
 */
package dev.nomt4j.cli.proof;
