package dev.nomt4j.sql.internal.work;

import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import java.lang.ref.Cleaner;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The memory that one statement holds. With a limit of its own it fails alike on every node.
 * Without one it borrows from half of the heap, which all such statements of the JVM share.
 */
public final class MemoryAccount {
  private static final long POOL_BYTES = Runtime.getRuntime().maxMemory() / 2;

  /** The size of a loan, and what a statement may hold without one. */
  private static final long STEP_BYTES = 1 << 20;

  private static final AtomicLong LENT = new AtomicLong();

  private final long limitBytes;
  private long allowedBytes;
  private long heldBytes;
  private long scratchBytes;
  private @Nullable Loan loan;

  /** What an account owes the pool. It is repaid even if a result is dropped without closing. */
  private static final class Loan implements Runnable {
    static final Cleaner CLEANER = Cleaner.create();

    final AtomicLong bytes = new AtomicLong();

    @Override
    public void run() {
      LENT.addAndGet(-bytes.getAndSet(0));
    }
  }

  MemoryAccount(long limitBytes) {
    this.limitBytes = limitBytes;
    this.allowedBytes = isPooled() ? STEP_BYTES : limitBytes;
  }

  /** Returns the failure for a heap that ran out before the limit did. */
  public static SqlFailure heapExhausted(OutOfMemoryError cause) {
    return SqlState.LIMIT.failure(
        "the statement needs more memory than the heap has free; raise -Xmx, or lower maxMemory",
        cause);
  }

  private boolean isPooled() {
    return limitBytes == WorkMeter.NO_LIMIT;
  }

  void hold(long bytes) {
    makeRoom(heldBytes + bytes);
    heldBytes += bytes;
  }

  void release(long bytes) {
    heldBytes -= bytes;
  }

  void addScratch(long length) {
    // The heap must really have the room, and a character can take two bytes of it.
    long bytes = isPooled() ? 2 * length : length;
    makeRoom(heldBytes + scratchBytes + bytes);
    scratchBytes += bytes;
  }

  void dropScratch() {
    scratchBytes = 0;
  }

  private void makeRoom(long totalBytes) {
    if (totalBytes <= allowedBytes) {
      return;
    } else if (!isPooled()) {
      throw exceeded("maxMemory=" + limitBytes + " allows");
    }
    long more = totalBytes - allowedBytes + STEP_BYTES;
    if (LENT.getAndUpdate(lent -> lent + more > POOL_BYTES ? lent : lent + more) + more
        > POOL_BYTES) {
      throw exceeded(
          "maxMemory allows; by default all statements share half of the heap, "
              + POOL_BYTES
              + " bytes");
    }
    if (loan == null) {
      loan = new Loan();
      Loan.CLEANER.register(this, loan);
    }
    loan.bytes.addAndGet(more);
    allowedBytes += more;
  }

  private static SqlFailure exceeded(String limit) {
    return SqlState.LIMIT.failure("the statement needs more memory than the limit " + limit);
  }

  void close() {
    if (loan != null) {
      loan.run();
      allowedBytes = STEP_BYTES;
    }
  }
}
