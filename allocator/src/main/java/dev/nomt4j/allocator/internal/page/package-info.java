/**
 * The page file: checked reads, copy-on-write versions, free space and caches.
 *
 * <p>{@code PageStore} reads, through {@code FrameCache} for leaves and {@code NodeCache} for inner
 * nodes. {@code PageWriter} writes the next {@code PageVersion} into pages that {@code FreeSpace}
 * finds, and its {@code ExtentWriter} places long values. {@code PageTally} checks the outcome.
 * {@code PageRef}, {@code Extent}, {@code FileHeader}, {@code SpaceMap} and {@code MetaSlots} are
 * the formats.
 *
 * <p>One thread at a time writes, and any number read. A reader must retain a version that reaches
 * what it reads. A page is dropped from the caches before its number is used again, and is never
 * changed in between, so a cached page needs no latch. Start at {@code PageWriter}.
 */
@NullMarked
package dev.nomt4j.allocator.internal.page;

import org.jspecify.annotations.NullMarked;
