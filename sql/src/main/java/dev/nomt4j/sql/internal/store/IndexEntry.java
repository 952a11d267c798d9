package dev.nomt4j.sql.internal.store;

import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.value.ByteSink;
import dev.nomt4j.sql.internal.value.ByteSource;
import dev.nomt4j.sql.internal.value.Keys;
import java.util.Arrays;

/**
 * A row's entry in an index, in aux.
 *
 * <pre>
 *                                 name                    value
 * primary key, rows in the state  primary key             empty
 * unique index, no NULL value     values                  00, primary key
 * any other                       values, primary key     varint length of the primary key
 * </pre>
 *
 * So uniqueness is checked by a get, not by a seek.
 */
final class IndexEntry {
  private static final byte[] EMPTY = {};
  private static final byte[] BY_VALUES = {0};

  private IndexEntry() {}

  /** Returns the entry's key, given a sink that holds the index's prefix and is left so. */
  static byte[] key(ByteSink prefix, IndexDef index, Tuple row) {
    int length = prefix.size();
    if (!index.isPrimary()) {
      index.encode(prefix, row);
    }
    if (!isByValues(index, row)) {
      prefix.put(row.encodedKey());
    }
    byte[] key = prefix.toBytes();
    prefix.truncate(length);
    return key;
  }

  private static boolean isByValues(IndexDef index, Tuple row) {
    return index.unique() && !index.isPrimary() && !index.hasNull(row);
  }

  static byte[] value(IndexDef index, Tuple row) {
    if (index.isPrimary()) {
      return EMPTY;
    }
    byte[] key = row.encodedKey();
    return isByValues(index, row)
        ? Keys.concat(BY_VALUES, key)
        : new ByteSink().varint(key.length).toBytes();
  }

  static byte[] primaryKey(byte[] auxKey, int prefixLength, byte[] value) {
    if (value.length > 0 && value[0] == 0) {
      return primaryKey(value);
    }
    int start = value.length == 0 ? prefixLength : auxKey.length - new ByteSource(value).count();
    return Arrays.copyOfRange(auxKey, start, auxKey.length);
  }

  static byte[] primaryKey(byte[] uniqueValue) {
    return Arrays.copyOfRange(uniqueValue, 1, uniqueValue.length);
  }
}
