package dev.nomt4j.sql.internal.engine;

import dev.nomt4j.sql.internal.query.ResultColumn;
import dev.nomt4j.sql.internal.store.CommittedState;
import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.internal.work.Reservation;
import dev.nomt4j.sql.internal.work.ValueSizes;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A result that is being read. It keeps its snapshot until the last row, or until it is closed. */
public final class OpenRows implements AutoCloseable {
  private final List<ResultColumn> columns;
  private final WorkMeter work;
  private final Set<OpenRows> registry;
  private Iterator<@Nullable Object[]> rows;
  private @Nullable CommittedState held;

  /** Wraps rows that are all in memory. */
  public OpenRows(List<ResultColumn> columns, Iterator<@Nullable Object[]> rows) {
    this(columns, rows, null, WorkMeter.unlimited(), Set.of());
  }

  OpenRows(
      List<ResultColumn> columns,
      Iterator<@Nullable Object[]> rows,
      @Nullable CommittedState held,
      WorkMeter work,
      Set<OpenRows> registry) {
    this.columns = columns;
    this.rows = rows;
    this.held = held;
    this.work = work;
    this.registry = registry;
  }

  public List<ResultColumn> columns() {
    return columns;
  }

  public boolean holdsState() {
    return held != null;
  }

  public boolean hasNext() {
    try {
      if (rows.hasNext()) {
        return true;
      }
    } catch (RuntimeException e) {
      failFromNowOn(List.of(), e);
      throw e;
    }
    close();
    return false;
  }

  public @Nullable Object[] next() {
    return rows.next();
  }

  /** Reads the rest now, because the session beneath is about to change. */
  void detach() {
    List<@Nullable Object[]> rest = new ArrayList<>();
    try {
      Reservation memory = work.reserve();
      rows.forEachRemaining(
          row -> {
            memory.add(ValueSizes.footprint(row));
            rest.add(row);
          });
      close();
      rows = rest.iterator();
    } catch (RuntimeException e) {
      failFromNowOn(rest, e);
    }
  }

  private void failFromNowOn(List<@Nullable Object[]> before, RuntimeException failure) {
    close();
    Iterator<@Nullable Object[]> good = before.iterator();
    rows =
        Cursors.<@Nullable Object[]>of(
            () -> {
              if (!good.hasNext()) {
                throw failure;
              }
              return good.next();
            });
  }

  @Override
  public void close() {
    rows = Collections.emptyIterator();
    CommittedState state = held;
    if (state != null) {
      held = null;
      registry.remove(this);
      work.close();
      state.close();
    }
  }
}
