/**
 * Proofs of rows, on top of the store's proofs of keys and ranges.
 *
 * <p>Start at {@code RowClaim}. It proves two things under one root: the table's definition, and
 * the row's key or the table's whole range. The verifier reads the definition from the proof and
 * derives the keys itself, so it needs no store. {@code ClaimFormat} has the binary and JSON forms.
 */
@NullMarked
package dev.nomt4j.sql.internal.proof;

import org.jspecify.annotations.NullMarked;
