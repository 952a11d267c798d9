/**
 * Makes blocks durable.
 *
 * <p>{@code Committer} has {@code CommitRecordWriter} append a record for each overlay, syncs once,
 * and publishes the head. {@code Checkpointer} later moves the committed layers into the trees,
 * when {@code CheckpointPacer} says so. {@code Recovery} replays what lies between the two. {@code
 * StreamedTrees} takes what does not fit in memory, for it, for {@code Rollback} and for {@code
 * ArchiveBuild}. {@code Pruner} gives back the space of forgotten heights.
 *
 * <p>Locks are taken in this order: the {@code WriterLock}, the {@code PageLock}, the overlay
 * tree's monitor. A background checkpoint takes only the last two, and readers take none. Start at
 * {@code Committer.advance}, then {@code Checkpointer.checkpoint}.
 */
@NullMarked
package dev.nomt4j.internal.commit;

import org.jspecify.annotations.NullMarked;
