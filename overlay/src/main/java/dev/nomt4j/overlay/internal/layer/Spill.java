package dev.nomt4j.overlay.internal.layer;

/** Somewhere off the heap for the values of a large transaction. */
public interface Spill extends AutoCloseable {
  /** Returns how many bytes of long values a transaction keeps on the heap before it spills. */
  long heapLimitBytes();

  /** Makes room for one transaction's values. */
  Area newArea();

  /** Removes every area. */
  @Override
  void close();

  /** Cells by number: written by one thread, then read by any. */
  interface Area extends AutoCloseable {
    /** Stores a cell under a number that has none. If that fails, the number still has none. */
    void put(int number, byte[] cell);

    /** Returns a cell in a new array. */
    byte[] get(int number, int length);

    /** Lets later cells have the space of this number's cell, if any. It never fails. */
    void discard(int number, int length);

    /** Gives the space back. */
    @Override
    void close();
  }
}
