package dev.nomt4j.sql.internal.isolation;

import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.store.CommittedState;
import dev.nomt4j.sql.internal.store.ModuleView;
import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.internal.value.Keys;
import dev.nomt4j.sql.internal.work.ValueSizes;
import dev.nomt4j.sql.internal.work.WorkMeter;
import dev.nomt4j.sql.table.KeySpan;
import dev.nomt4j.sql.table.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads a table's committed rows, merged with a transaction's own. */
public final class TableReader {
  private final CommittedState committed;
  private final TableDef table;
  private final PendingTable pending;
  private final @Nullable ReadSet reads;

  /** The definition that the module knows, or null if the transaction made the table. */
  private final @Nullable TableDef committedDef;

  /** The committed rows in an order that the module does not keep, once that is read repeatedly. */
  private static final class OwnOrder {
    int reads;
    @Nullable SortedRowSlots slots;
  }

  TableReader(
      CommittedState committed, TableDef table, PendingTable pending, @Nullable ReadSet reads) {
    this.committed = committed;
    this.table = table;
    this.pending = pending;
    this.committedDef = committed.catalog().version(table);
    this.reads = committedDef == null ? null : reads;
  }

  private ModuleView moduleView() {
    return committed.moduleView(table);
  }

  private @Nullable Tuple adopt(@Nullable Row row) {
    return row == null ? null : table.adopt((Tuple) row);
  }

  private Iterator<Tuple> adopt(Iterator<Row> rows) {
    return Cursors.<Row, Tuple>map(rows, this::adopt);
  }

  /** Returns the number of rows. A user's module may only estimate it. */
  public long rowCount() {
    return Math.max(
        0, (committedDef == null ? 0 : moduleView().rowCount(committedDef)) + pending.added());
  }

  /** As {@link #rowCount}, for a result and not for a plan: it counts as a read. */
  public long count() {
    long count = rowCount();
    if (reads != null) {
      long stored = count - pending.added();
      reads.note(table, head -> head.rowCount() == stored);
    }
    return count;
  }

  public @Nullable Tuple get(byte[] key) {
    RowSlot own = pending.first(table.primary(), key);
    if (own != null || committedDef == null) {
      return own == null ? null : adopt(own.row);
    }
    Tuple row = adopt(moduleView().get(committedDef, key));
    if (reads != null) {
      reads.note(table, head -> Tuple.same(row, head.get(key)));
    }
    return row;
  }

  private Iterator<Tuple> noted(Function<TableReader, Iterator<Tuple>> scan) {
    return reads == null ? scan.apply(this) : reads.scan(table, scan.apply(this), scan);
  }

  private Iterator<Tuple> stored() {
    return committedDef == null
        ? Collections.emptyIterator()
        : adopt(moduleView().scanAll(committedDef));
  }

  /** Returns the row, or null, for each of these sorted primary keys. */
  public List<@Nullable Tuple> getAll(List<byte[]> keys) {
    List<@Nullable Tuple> rows = new ArrayList<>(keys.size());
    List<@Nullable Row> stored =
        committedDef == null || keys.isEmpty() ? null : moduleView().getAll(committedDef, keys);
    for (int i = 0; i < keys.size(); i++) {
      RowSlot own = pending.first(table.primary(), keys.get(i));
      rows.add(adopt(own != null ? own.row : stored == null ? null : stored.get(i)));
    }
    return rows;
  }

  /** Returns the primary key of a row, or null, for each of these sorted values of a unique key. */
  public List<byte @Nullable []> probe(IndexDef index, List<byte[]> keys) {
    List<byte @Nullable []> found = new ArrayList<>(keys.size());
    if (index.isPrimary()) {
      getAll(keys).forEach(row -> found.add(row == null ? null : row.encodedKey()));
      return found;
    }
    IndexDef kept = keptOrder(index);
    List<byte @Nullable []> stored =
        committedDef == null || kept == null || keys.isEmpty()
            ? null
            : moduleView().probe(committedDef, kept, keys);
    for (int i = 0; i < keys.size(); i++) {
      if ((committedDef != null && stored == null) || pending.first(index, keys.get(i)) != null) {
        Iterator<Tuple> rows = scan(index, Keys.holding(keys.get(i)));
        found.add(rows.hasNext() ? rows.next().encodedKey() : null);
      } else {
        found.add(stored == null ? null : stored.get(i));
      }
    }
    return found;
  }

  /** Charges for a scan, and for each row that is taken from it. */
  public static Iterator<Tuple> charged(Iterator<Tuple> scan, WorkMeter work) {
    work.seek();
    return Cursors.<Tuple, Tuple>map(
        scan,
        row -> {
          work.row(ValueSizes.length(row.values()));
          return row;
        });
  }

  /** Returns every row, in no particular order. */
  public Iterator<Tuple> scanAll() {
    Iterator<Tuple> stored = noted(TableReader::stored);
    if (pending.runs().isEmpty()) {
      return stored;
    }
    Iterator<Tuple> untouched =
        Cursors.filter(stored, row -> pending.first(table.primary(), row.encodedKey()) == null);
    return Cursors.flatMap(
        List.of(untouched, merge(pending.layers(table.primary(), Keys.ALL), false)).iterator(),
        rows -> rows);
  }

  /** Returns the rows in a span of an index, or of the primary key, in order. */
  public Iterator<Tuple> scan(IndexDef index, KeySpan span) {
    Iterator<Tuple> stored = noted(reader -> reader.stored(index, span));
    if (pending.runs().isEmpty()) {
      return stored;
    }
    List<Iterator<RowSlot>> layers = pending.layers(index, span);
    layers.add(Cursors.<Tuple, RowSlot>map(stored, row -> RowSlot.of(index, row)));
    return merge(layers, span.descending());
  }

  private Iterator<Tuple> merge(List<Iterator<RowSlot>> layers, boolean descending) {
    return rows(RowSlot.merge(layers, descending));
  }

  private Iterator<Tuple> rows(Iterator<RowSlot> slots) {
    return Cursors.<RowSlot, Tuple>map(slots, slot -> adopt(slot.row));
  }

  /** Returns the module's version of an index, if it can read in that order. */
  private @Nullable IndexDef keptOrder(IndexDef index) {
    if (committedDef == null) {
      return null;
    }
    IndexDef known = index.isPrimary() ? committedDef.primary() : null;
    for (IndexDef other : committedDef.indexes()) {
      known = other.id() == index.id() ? other : known;
    }
    return known != null && moduleView().keepsOrder(committedDef, known) ? known : null;
  }

  private Iterator<Tuple> stored(IndexDef index, KeySpan span) {
    if (committedDef == null) {
      return Collections.emptyIterator();
    }
    IndexDef kept = keptOrder(index);
    if (kept != null) {
      return adopt(
          kept.isPrimary()
              ? moduleView().scan(committedDef, span)
              : moduleView().scan(committedDef, kept, span));
    }
    OwnOrder order =
        committed.attachment(
            List.of(table.identity(), index, committed.store().rawWrites()),
            OwnOrder.class,
            OwnOrder::new);
    if (order.slots == null && ++order.reads > 1) {
      order.slots = sort(committedDef, index, Keys.ALL);
    }
    return rows((order.slots != null ? order.slots : sort(committedDef, index, span)).scan(span));
  }

  private SortedRowSlots sort(TableDef stored, IndexDef index, KeySpan span) {
    Iterator<RowSlot> slots =
        Cursors.<Row, RowSlot>map(
            moduleView().scanAll(stored), row -> RowSlot.of(index, (Tuple) row));
    return SortedRowSlots.sort(
        Cursors.toList(Cursors.filter(slots, slot -> Keys.contains(span, slot.key))));
  }
}
