/**
 * A ledger in SQL. Start at {@code Ledger}, which runs a block of transfers on a session, commits
 * it, and proves a balance to someone who has only the root. {@code JsonSchemaHook} is a write hook
 * that refuses a transfer whose memo does not fit a JSON Schema.
 */
@NullMarked
package dev.nomt4j.examples.ledger;

import org.jspecify.annotations.NullMarked;
