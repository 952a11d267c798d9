/**
 * {@code bin/bench archive}: what keeping every height costs, and what reading one does.
 *
 * <p>{@code ArchiveCommand} runs the same transfers on two {@code AccountStore}s, of which one is
 * an archive. {@code PastReads} and {@code StoreDiffs} then time reads of that one. Start at {@code
 * ArchiveCommand.call}.
 */
@NullMarked
package dev.nomt4j.bench.archive;

import org.jspecify.annotations.NullMarked;
