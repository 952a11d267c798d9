package dev.nomt4j;

import java.util.Iterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * The entries of a range, read as they are asked for, on one thread at a time. A scan ends with its
 * session or snapshot, and holds nothing beyond them, so closing it is optional.
 */
public interface Scan extends Iterator<Entry>, AutoCloseable {
  /** Returns the entries that are still to come. Closing the stream leaves the scan open. */
  default Stream<Entry> stream() {
    int traits = Spliterator.ORDERED | Spliterator.DISTINCT | Spliterator.NONNULL;
    return StreamSupport.stream(Spliterators.spliteratorUnknownSize(this, traits), false);
  }

  /** Ends the scan early. */
  @Override
  void close();
}
