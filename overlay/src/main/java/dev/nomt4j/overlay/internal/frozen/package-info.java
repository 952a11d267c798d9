/**
 * The overlays between the trees and the sessions: committed ones that wait for a checkpoint, and
 * the forks above the head.
 *
 * <p>{@code OverlayTree} owns every {@code FrozenOverlay}. The committed ones are merged into its
 * {@code Backlog}. A {@code Chain} is one branch of it, whose layers are read by key through the
 * {@code AncestorIndex} and by range through {@code RangeJoin}.
 *
 * <p>Writers hold the overlay tree's monitor, and readers take no lock. They rely on this order of
 * volatile writes: a layer enters the index before its overlay is known; a commit publishes the new
 * head first, then marks the overlay committed, then drops its rivals; and a status changes before
 * the content goes. So a reader who finds no branch to a frozen overlay has met a commit halfway,
 * and tries again. Start at {@code OverlayTree}.
 */
@NullMarked
package dev.nomt4j.overlay.internal.frozen;

import org.jspecify.annotations.NullMarked;
