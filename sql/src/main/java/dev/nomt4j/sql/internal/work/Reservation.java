package dev.nomt4j.sql.internal.work;

/** The part of a statement's memory that one operator holds. */
public final class Reservation implements AutoCloseable {
  private final MemoryAccount account;
  private long bytes;

  Reservation(MemoryAccount account) {
    this.account = account;
  }

  /** Holds more, or fails with SQLSTATE 54000. A negative number gives some back. */
  public void add(long moreBytes) {
    account.hold(moreBytes);
    bytes += moreBytes;
  }

  /** Leaves what is held to the statement, which holds it to its end. */
  public void keep() {
    bytes = 0;
  }

  /** Gives everything back. The reservation can then be used again. */
  @Override
  public void close() {
    account.release(bytes);
    bytes = 0;
  }
}
