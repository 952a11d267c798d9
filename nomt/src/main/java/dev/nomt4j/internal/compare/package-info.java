/**
 * Tells what differs between two states, as keys with their values before and after.
 *
 * <p>{@code SnapshotDiff} compares any two views by their tries, so it needs nothing in common
 * between them but the scheme. {@code OverlayChanges} lists a frozen overlay's own layer beside its
 * parent's values, which covers aux too. Both only read.
 */
@NullMarked
package dev.nomt4j.internal.compare;

import org.jspecify.annotations.NullMarked;
