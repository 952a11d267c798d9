/**
 * An ordered byte map on checksummed pages: a copy-on-write B-epsilon tree. Inner nodes buffer puts
 * and deletes, so that one leaf write carries many of them.
 *
 * <p>{@code EntryFormat}, {@code EntryBlock} and {@code InnerNode} are the formats. {@code Tree}
 * reads one version: a key with {@code PointLookup}, many with {@code BatchLookup}, ranges with
 * {@code Cursor} and {@code RangeBatch}. {@code TreeWriter} makes the next version, by way of
 * {@code Flush}.
 *
 * <p>A version never changes, so readers take no lock. Start at {@code Tree} for reads, and at
 * {@code Flush} for writes.
 */
@NullMarked
package dev.nomt4j.beatree.internal;

import org.jspecify.annotations.NullMarked;
