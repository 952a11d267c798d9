/**
 * The commit log: what makes a commit durable, and the history that rollbacks read.
 *
 * <p>It is one sequence of bytes, cut into files. {@code Segment} and {@code RecordHeader} are the
 * formats. One {@code LogWriter} appends, while any number of {@code LogReader}s read. {@code
 * Segments} deletes a file only when no reader may want it, so neither side waits for the other.
 * Start at {@code RecordHeader}.
 */
@NullMarked
package dev.nomt4j.internal.log;

import org.jspecify.annotations.NullMarked;
