/**
 * The commands prove and verify, for keys, ranges and SQL rows.
 *
 * <p>Start at {@code VerifyCommand}, which needs a root and no store. {@code ProofFile} reads
 * either kind of proof in either form, and takes whatever is wrong with the file to mean that the
 * proof is invalid. {@code ProofJson} is the JSON form of a proof of keys.
 */
package dev.nomt4j.cli.proof;
