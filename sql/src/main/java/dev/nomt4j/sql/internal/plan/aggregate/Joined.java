package dev.nomt4j.sql.internal.plan.aggregate;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.internal.work.Reservation;
import dev.nomt4j.sql.internal.work.WorkMeter;
import org.jspecify.annotations.Nullable;

/** LISTAGG, STRING_AGG and GROUP_CONCAT. A row's separator goes before its text. */
final class Joined implements Accumulator {
  private final int field;
  private final int separatorField;
  private final WorkMeter work;
  private final Reservation memory;
  private @Nullable StringBuilder text;

  /** Takes -1 for the separator's field if it is a comma. */
  Joined(int field, int separatorField, WorkMeter work, Reservation memory) {
    this.field = field;
    this.separatorField = separatorField;
    this.work = work;
    this.memory = memory;
  }

  @Override
  public void add(@Nullable Object[] row) {
    String piece = text(row[field]);
    String separator = text == null ? "" : separatorField < 0 ? "," : text(row[separatorField]);
    text = text == null ? new StringBuilder() : text;
    long more = (long) separator.length() + piece.length();
    WorkMeter.checkLength(text.length() + more);
    // A builder may be twice as long as its text.
    memory.add(2 * more);
    text.append(separator).append(piece);
  }

  private static String text(@Nullable Object value) {
    return Values.text(requireNonNull(value));
  }

  @Override
  public @Nullable Object result() {
    if (text == null) {
      return null;
    }
    work.build(text.length());
    return text.toString();
  }
}
