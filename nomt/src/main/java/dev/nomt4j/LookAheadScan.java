package dev.nomt4j;

import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** A scan that finds each entry when it is first asked whether there is one. */
abstract class LookAheadScan implements Scan {
  private @Nullable Entry upcoming;
  private boolean exhausted;

  /** Throws unless the scan can go on. */
  abstract void ensureOpen();

  /** Returns the next entry, or null at the end, after which it is not called again. */
  abstract @Nullable Entry step();

  @Override
  public final boolean hasNext() {
    ensureOpen();
    if (upcoming == null && !exhausted) {
      upcoming = step();
      exhausted = upcoming == null;
    }
    return !exhausted;
  }

  @Override
  public final Entry next() {
    Entry entry = hasNext() ? upcoming : null;
    if (entry == null) {
      throw new NoSuchElementException("the scan has no more entries");
    }
    upcoming = null;
    return entry;
  }
}
