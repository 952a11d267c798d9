/**
 * The writes of an open session.
 *
 * <p>{@code LiveOverlay} has a {@code LiveSpace} for the state and one for aux, and holds both to a
 * {@code HeapLimit}. Each keeps its writes in a {@code LiveTable}, which is a hash table over a
 * journal. {@code Savepoints} knows which replaced writes are still needed. Scans read the journal
 * through {@code ScanRuns}, and leap over the {@code Gaps} that earlier ones found, a few of which
 * each block passes on to its children. Freezing sorts the writes into a layer.
 *
 * <p>All of it belongs to one thread at a time. Start at {@code LiveTable}.
 */
@NullMarked
package dev.nomt4j.overlay.internal.live;

import org.jspecify.annotations.NullMarked;
