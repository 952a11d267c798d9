/**
 * Window functions.
 *
 * <p>Start at {@code WindowPlanner}, which turns a projection with OVER into a series of {@code
 * Windowing} operators. Each sorts its rows, and hands every {@code Partition} to its {@code
 * WindowFunction}s. A {@code FrameFinder} gives a row's {@code Frame}: at most three runs of rows.
 *
 * <p>{@code Ranking} and {@code Navigation} take constant time a row. {@code FrameAggregate} takes
 * logarithmic time: it carries a frame that only grows forward, and otherwise asks a {@code
 * SegmentTree}, or with DISTINCT keeps {@code DistinctValues}. Only the functions that gather all
 * of their rows, such as LISTAGG, read each frame whole, and they are charged for it.
 */
@NullMarked
package dev.nomt4j.sql.internal.plan.window;

import org.jspecify.annotations.NullMarked;
