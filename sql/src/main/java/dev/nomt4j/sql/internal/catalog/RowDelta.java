package dev.nomt4j.sql.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.table.RowChange;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A row before and after. At least one of them exists. */
public record RowDelta(@Nullable Tuple oldRow, @Nullable Tuple newRow) implements RowChange {

  /** Returns the new row, or failing that the old. */
  public Tuple row() {
    return requireNonNull(newRow != null ? newRow : oldRow);
  }

  public byte[] encodedKey() {
    return row().encodedKey();
  }

  /** Returns whether a row appears, goes, or differs in one of these columns. */
  public boolean affects(List<Integer> positions) {
    return oldRow == null || newRow == null || !oldRow.agrees(newRow, positions);
  }

  public boolean isEffective() {
    return !Tuple.same(oldRow, newRow);
  }

  /** Returns this change under a later definition of the table. */
  public RowDelta under(TableDef table) {
    if ((oldRow == null || oldRow.table() == table) && row().table() == table) {
      return this;
    }
    return new RowDelta(
        oldRow == null ? null : table.adopt(oldRow), newRow == null ? null : table.adopt(newRow));
  }

  @Override
  public TableDef table() {
    return row().table();
  }

  @Override
  public List<Object> key() {
    return row().key();
  }

  @Override
  public byte[] keyBytes() {
    return row().keyBytes();
  }

  @Override
  public List<String> changedColumns() {
    List<ColumnDef> columns = table().columns();
    return IntStream.range(0, columns.size())
        .filter(i -> affects(List.of(i)))
        .mapToObj(i -> columns.get(i).name())
        .toList();
  }
}
