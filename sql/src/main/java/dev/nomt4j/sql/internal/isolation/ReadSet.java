package dev.nomt4j.sql.internal.isolation;

import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.store.CommittedState;
import dev.nomt4j.sql.internal.value.ByteSink;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The reads of committed rows that a transaction wants checked. The commit repeats each on the
 * head. A scan is kept as a hash of the rows that were taken from it, so it also notices a row that
 * has appeared among them.
 */
public final class ReadSet {
  private final List<Read> reads = new ArrayList<>();

  private record Read(TableDef table, Predicate<TableReader> holds) {}

  /** A scan, as far as it has been read. */
  private static final class Scanned implements Iterator<Tuple> {
    private final Iterator<Tuple> rows;
    private final MessageDigest digest;
    private long taken;
    private boolean ended;
    private byte @Nullable [] hash;

    Scanned(Iterator<Tuple> rows) {
      this.rows = rows;
      try {
        this.digest = MessageDigest.getInstance("SHA-256");
      } catch (NoSuchAlgorithmException e) {
        throw new LinkageError("every JDK has SHA-256", e);
      }
    }

    @Override
    public boolean hasNext() {
      ended = !rows.hasNext();
      return !ended;
    }

    @Override
    public Tuple next() {
      Tuple row = rows.next();
      digest.update(new ByteSink().blob(row.toBytes()).toBytes());
      taken++;
      return row;
    }

    boolean agreesWith(Scanned again) {
      // A commit may be tried more than once, and the digest gives its hash only once.
      hash = hash != null ? hash : digest.digest();
      while (again.taken < taken && again.hasNext()) {
        again.next();
      }
      return Arrays.equals(hash, again.digest.digest()) && !(ended && again.hasNext());
    }
  }

  void note(TableDef table, Predicate<TableReader> holds) {
    reads.add(new Read(table, holds));
  }

  /** Starts a scan of committed rows, and notes what is taken from it. */
  Iterator<Tuple> scan(
      TableDef table, Iterator<Tuple> rows, Function<TableReader, Iterator<Tuple>> again) {
    Scanned scan = new Scanned(rows);
    note(table, head -> scan.agreesWith(new Scanned(again.apply(head))));
    return scan;
  }

  /** Returns a table that would now be read otherwise, if there is one. */
  public @Nullable TableDef firstChanged(CommittedState head) {
    for (Read read : reads) {
      if (!head.catalog().has(read.table)
          || !read.holds.test(new TableReader(head, read.table, PendingTable.NONE, null))) {
        return read.table;
      }
    }
    return null;
  }
}
