/**
 * The writes of an open session.
 *
 * <p>{@code LiveOverlay} has a {@code LiveSpace} for the state and one for aux. Each keeps its
 * writes in a {@code LiveTable}, which is a hash table over a journal, and adds savepoints and the
 * order that scans need. Freezing sorts them into a layer.
 *
 * <p>All of it belongs to one thread at a time. Start at {@code LiveTable}.
 */
@NullMarked
package dev.nomt4j.overlay.internal.live;

import org.jspecify.annotations.NullMarked;
