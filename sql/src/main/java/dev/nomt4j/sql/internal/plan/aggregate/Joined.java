package dev.nomt4j.sql.internal.plan.aggregate;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.internal.work.Reservation;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** LISTAGG, STRING_AGG and GROUP_CONCAT. A row's separator goes before its text. */
final class Joined implements Accumulator {
  /** A builder copies itself as it grows, so a long text is kept in pieces of about this length. */
  private static final int PIECE_LENGTH = 1 << 16;

  private final int field;
  private final int separatorField;
  private final WorkMeter work;
  private final Reservation memory;
  private final List<String> pieces = new ArrayList<>(0);
  private long length;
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
    WorkMeter.checkLength(length + more);
    length += more;
    // A character can take two bytes.
    memory.add(2 * more);
    text.append(separator).append(piece);
    if (text.length() >= PIECE_LENGTH) {
      pieces.add(text.toString());
      text = new StringBuilder();
    }
  }

  private static String text(@Nullable Object value) {
    return Values.text(requireNonNull(value));
  }

  @Override
  public @Nullable Object result() {
    if (text == null) {
      return null;
    }
    work.build(length);
    List<String> all = new ArrayList<>(pieces);
    all.add(text.toString());
    return String.join("", all);
  }
}
