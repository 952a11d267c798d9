/**
 * The threads that the stores of a JVM share.
 *
 * <p>Each only helps: whoever offers work to a {@code DaemonPool} can also do that work, and so
 * never waits for a thread that has not started. Start at {@code DaemonPool}.
 */
@NullMarked
package dev.nomt4j.allocator.internal.thread;

import org.jspecify.annotations.NullMarked;
