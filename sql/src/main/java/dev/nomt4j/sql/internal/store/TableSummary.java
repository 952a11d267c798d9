package dev.nomt4j.sql.internal.store;

import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.value.ByteSink;
import dev.nomt4j.sql.internal.value.ByteSource;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * What aux says of a table. Its bytes are a varint row count and then the stamp: for a table in the
 * state, the hashes of its subtree and of its definition. A session writes no stamp until it
 * freezes.
 *
 * @param current whether the key order, the indexes and the count belong to the rows
 */
record TableSummary(long rowCount, boolean current) {
  /** The rows have not been counted. */
  static final TableSummary STALE = new TableSummary(-1, false);

  static TableSummary read(StoreView store, KeyLayout layout, TableDef table) {
    byte[] bytes = store.aux().get(layout.summaryKey(table.id()));
    if (bytes == null) {
      return STALE;
    }
    try {
      long rowCount = new ByteSource(bytes).varint();
      String stamp = table.identity() + HexFormat.of().formatHex(bytes);
      boolean current =
          Arrays.equals(bytes, unstamped(rowCount)) || store.facts().trustedStamps.contains(stamp);
      if (!current && Arrays.equals(bytes, stamped(rowCount, store, layout, table))) {
        store.facts().trustedStamps.add(stamp);
        current = true;
      }
      return current ? new TableSummary(rowCount, true) : STALE;
    } catch (IllegalArgumentException malformed) {
      return STALE;
    }
  }

  static byte[] unstamped(long rowCount) {
    return new ByteSink().varint(rowCount).toBytes();
  }

  static byte[] stamped(long rowCount, StoreView store, KeyLayout layout, TableDef table) {
    byte[] subtree = store.subtreeHash(layout.statePrefix(table.id()));
    return new ByteSink().varint(rowCount).put(subtree).put(layout.hash(table.encoded())).toBytes();
  }
}
