package dev.nomt4j.sql.internal.isolation;

import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.TableDraft;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.store.ScratchStore;
import dev.nomt4j.sql.internal.value.ByteSink;
import dev.nomt4j.sql.internal.value.ByteSource;
import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.internal.value.Keys;
import dev.nomt4j.sql.table.KeySpan;
import java.util.IdentityHashMap;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** A run in a temporary store. A slot's value is its row and the row beneath, as optional blobs. */
final class SpilledRun implements PendingRun {
  private final ScratchStore scratch;
  private final TableDef table;
  private final IdentityHashMap<IndexDef, Part> parts = new IdentityHashMap<>(4);
  private final Part byKey;

  /** One order's slots. The greatest key spares a load in key order any read of earlier runs. */
  private static final class Part {
    final byte[] prefix;
    final byte[] greatest;

    Part(byte[] prefix, byte[] greatest) {
      this.prefix = prefix;
      this.greatest = greatest;
    }
  }

  SpilledRun(ScratchStore scratch, TableDef table, HeapRun run) {
    this.scratch = scratch;
    // A row beneath may have a NULL in a column that the transaction has since made NOT NULL.
    TableDraft lenient = table.draft();
    lenient.columns.replaceAll(column -> column.withNullable(true));
    this.table = lenient.build();
    this.byKey = write(run.slots(table.primary()));
  }

  private Part write(SortedRowSlots slots) {
    byte[] prefix =
        scratch.write(
            put ->
                slots
                    .scan(Keys.ALL)
                    .forEachRemaining(
                        slot ->
                            put.accept(
                                slot.key,
                                new ByteSink()
                                    .blob(encode(slot.row))
                                    .blob(encode(slot.beneath))
                                    .toBytes())));
    return new Part(prefix, slots.size() == 0 ? new byte[0] : slots.at(slots.size() - 1).key);
  }

  private byte @Nullable [] encode(@Nullable Tuple row) {
    return row == null ? null : table.adopt(row).toBytes();
  }

  private RowSlot decode(byte[] key, byte[] value) {
    ByteSource in = new ByteSource(value);
    return new RowSlot(key, decode(in.optionalBlob()), decode(in.optionalBlob()));
  }

  private @Nullable Tuple decode(byte @Nullable [] row) {
    return row == null ? null : table.rowFromBytes(row);
  }

  private Part part(IndexDef index) {
    return index.isPrimary()
        ? byKey
        : parts.computeIfAbsent(
            index,
            absent ->
                write(
                    new HeapRun(
                            SortedRowSlots.of(Cursors.toList(scan(table.primary(), Keys.ALL))), 0)
                        .slots(index)));
  }

  @Override
  public @Nullable RowSlot first(IndexDef index, byte[] key) {
    if (Keys.ORDER.compare(key, part(index).greatest) > 0) {
      return null;
    } else if (index.isPrimary()) {
      byte[] value = scratch.get(byKey.prefix, key);
      return value == null ? null : decode(key, value);
    }
    Iterator<RowSlot> slots = scan(index, Keys.holding(key));
    return slots.hasNext() ? slots.next() : null;
  }

  @Override
  public Iterator<RowSlot> scan(IndexDef index, KeySpan span) {
    return scratch.scan(part(index).prefix, span, this::decode);
  }
}
