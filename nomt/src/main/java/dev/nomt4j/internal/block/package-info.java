/**
 * Turns writes into frozen overlays, and opens views of them.
 *
 * <p>A {@code PendingBlock} is a session's writes and their hashing, which a {@code PreviewTrie}
 * carries from one preview of the root to the next. {@code OverlayStore} freezes it into the
 * overlay tree. {@code History} reads the log backwards, for earlier heights and rollbacks.
 *
 * <p>Any number of blocks may be hashed at once. Only adding one to the tree takes a lock, the
 * tree's monitor. Start at {@code OverlayStore.freeze}.
 */
@NullMarked
package dev.nomt4j.internal.block;

import org.jspecify.annotations.NullMarked;
