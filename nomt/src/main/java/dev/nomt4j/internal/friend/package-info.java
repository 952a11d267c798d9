/**
 * What the SQL layer needs of the store beyond the public API. This is the only internal package
 * that the module exports, and it exports it to {@code dev.nomt4j.sql} alone.
 *
 * <p>Start at {@code SqlAccess}. Its methods are package-private in {@code Session}, {@code
 * Snapshot} and {@code Nomt}, so its implementation, {@code SqlAccessProvider}, lies beside those.
 * {@code Session} installs it when its class is initialized, which {@code SqlAccess.get} forces.
 */
@NullMarked
package dev.nomt4j.internal.friend;

import org.jspecify.annotations.NullMarked;
