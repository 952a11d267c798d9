package dev.nomt4j.sql.internal.store;

import dev.nomt4j.KeyRange;
import dev.nomt4j.sql.internal.catalog.StorageTier;
import dev.nomt4j.sql.internal.value.ByteSink;
import dev.nomt4j.sql.internal.value.Keys;
import dev.nomt4j.sql.table.KeySpan;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.hash.ValueHash;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Where a tier's entries lie among a store's keys.
 *
 * <pre>
 * state   key prefix, table number (4 bytes), H(table number, name) cut to fill the key
 * aux     FF 53, tier * 16 + prefix length, key prefix, varint table number, varint index id, name
 * </pre>
 *
 * A row's name is its encoded primary key. Table 0 is the catalog; see {@link CatalogStore}.
 */
public final class KeyLayout {
  /** The most bytes in a key prefix. */
  public static final int MAX_PREFIX_BYTES = 4;

  /**
   * How many keys to make at once: enough for the hash's lanes, and few enough to stay in cache.
   */
  static final int KEYS_PER_BATCH = 2000;

  /** Fewer keys gain nothing from being hashed together. */
  private static final int MIN_KEYS_PER_BATCH = 32;

  private final Scheme scheme;
  private final byte[] keyPrefix;
  private final StorageTier tier;

  public KeyLayout(Scheme scheme, byte[] keyPrefix, StorageTier tier) {
    if (keyPrefix.length > MAX_PREFIX_BYTES) {
      throw new IllegalArgumentException(
          "a key prefix has at most " + MAX_PREFIX_BYTES + " bytes, not " + keyPrefix.length);
    }
    this.scheme = scheme;
    this.keyPrefix = keyPrefix.clone();
    this.tier = tier;
  }

  public Scheme scheme() {
    return scheme;
  }

  StorageTier tier() {
    return tier;
  }

  boolean inState() {
    return tier == StorageTier.STATE;
  }

  byte[] keyPrefix() {
    return keyPrefix;
  }

  /** Returns what all of a table's state keys start with. */
  public byte[] statePrefix(int table) {
    return new ByteSink().put(keyPrefix).fixed(table, Integer.BYTES).toBytes();
  }

  /** Returns whether a state key is in SQL's range. */
  public boolean covers(byte[] key) {
    return Arrays.equals(key, 0, keyPrefix.length, keyPrefix, 0, keyPrefix.length);
  }

  /** Returns the number of the table that a state key in SQL's range would belong to. */
  public int tableOf(byte[] key) {
    return ByteBuffer.wrap(key).getInt(keyPrefix.length);
  }

  public byte[] stateKey(int table, byte[] name) {
    byte[] input = ByteBuffer.allocate(Integer.BYTES + name.length).putInt(table).put(name).array();
    ByteBuffer key = ByteBuffer.allocate(scheme.keyLength()).put(keyPrefix).putInt(table);
    return key.put(hash(input), 0, key.remaining()).array();
  }

  /** As {@link #stateKey} of each name, but hashed side by side. */
  private List<byte[]> stateKeys(int table, List<byte[]> names) {
    byte[] number = ByteBuffer.allocate(Integer.BYTES).putInt(table).array();
    byte[] hashes = ValueHash.hashEach(scheme, number, names);
    byte[] prefix = statePrefix(table);
    List<byte[]> keys = new ArrayList<>(names.size());
    for (int i = 0; i < names.size(); i++) {
      byte[] key = Arrays.copyOf(prefix, scheme.keyLength());
      System.arraycopy(hashes, i * Root.LENGTH, key, prefix.length, key.length - prefix.length);
      keys.add(key);
    }
    return keys;
  }

  byte[] hash(byte[] input) {
    byte[] hash = new byte[Root.LENGTH];
    ValueHash.hash(scheme, input, 0, input.length, hash, 0);
    return hash;
  }

  byte[] auxPrefix(int table) {
    return new ByteSink()
        .put(0xFF)
        .put(0x53)
        .put(tier.code() * 16 + keyPrefix.length)
        .put(keyPrefix)
        .varint(table)
        .toBytes();
  }

  byte[] auxPrefix(int table, int index) {
    return new ByteSink().put(auxPrefix(table)).varint(index).toBytes();
  }

  /** Returns the key of a row, or of an entry of the catalog, in the space that the tier uses. */
  byte[] key(int table, byte[] name) {
    return inState() ? stateKey(table, name) : Keys.concat(auxPrefix(table, 0), name);
  }

  /** Returns the {@link #key} of each name. */
  List<byte[]> keys(int table, List<byte[]> names) {
    List<byte[]> keys = new ArrayList<>(names.size());
    for (int from = 0; from < names.size(); from += KEYS_PER_BATCH) {
      List<byte[]> batch = names.subList(from, Math.min(names.size(), from + KEYS_PER_BATCH));
      if (inState() && batch.size() >= MIN_KEYS_PER_BATCH) {
        keys.addAll(stateKeys(table, batch));
      } else {
        batch.forEach(name -> keys.add(key(table, name)));
      }
    }
    return keys;
  }

  /** Returns the keys of a table's rows, in the space that the tier uses. */
  KeyRange rows(int table) {
    return KeyRange.prefix(inState() ? statePrefix(table) : auxPrefix(table, 0));
  }

  /** Returns the aux key of a table's {@link TableSummary}. */
  public byte[] summaryKey(int table) {
    return new ByteSink().put(auxPrefix(0, 1)).varint(table).toBytes();
  }

  static KeyRange range(byte[] prefix, KeySpan span) {
    KeySpan keys = Keys.under(prefix, span);
    KeyRange range = KeyRange.between(keys.from(), keys.to());
    return span.descending() ? range.reversed() : range;
  }
}
