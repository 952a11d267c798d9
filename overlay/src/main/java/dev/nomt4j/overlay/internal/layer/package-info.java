/**
 * A block's changes once they are final: sorted, flat and immutable.
 *
 * <p>A {@code Layer} has a {@code SortedRun} for each {@code Space}. Long cells stay out of the
 * runs, in {@code Blobs}, which weighs them by their {@code Footprint} and may move them to a
 * {@code Spill}. {@code RunMerge} walks several runs as one, and {@code PriorCells} holds what a
 * run replaces.
 *
 * <p>Any thread may read a layer. Spilled cells are counted by their holders, and go with the last.
 * Start at {@code Layer}.
 */
@NullMarked
package dev.nomt4j.overlay.internal.layer;

import org.jspecify.annotations.NullMarked;
