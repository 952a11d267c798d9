package dev.nomt4j.internal.archive;

import org.jspecify.annotations.Nullable;

/** Receives the changes to one key, newest first. A height may come several times in a row. */
@FunctionalInterface
public interface KeyChangeSink {
  /** Takes over two cells, with null for none, and tells whether to go on. */
  boolean accept(long height, byte @Nullable [] before, byte @Nullable [] after);
}
