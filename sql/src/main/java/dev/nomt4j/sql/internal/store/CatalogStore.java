package dev.nomt4j.sql.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.nomt4j.Entry;
import dev.nomt4j.KeyRange;
import dev.nomt4j.KeyWriter;
import dev.nomt4j.Scan;
import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.DefinitionFormat;
import dev.nomt4j.sql.internal.catalog.Relation;
import dev.nomt4j.sql.internal.catalog.TableCounters;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.value.ByteSink;
import dev.nomt4j.sql.internal.value.ByteSource;
import dev.nomt4j.sql.internal.value.Collations;
import dev.nomt4j.sql.internal.value.Keys;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Values;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one tier's definitions and counters, as table 0.
 *
 * <pre>
 * name                       value
 * 00                         00 "nomt4j-sql", version, next table number, hash of the definitions
 * 01 folded schema.name      a definition; see {@link DefinitionFormat}
 * 03 varint table number     03, last hidden key, greatest identity value
 * </pre>
 *
 * The version is the least that has all of the definitions. The header's hash lets one read tell
 * whether the definitions are those that were read before.
 */
public final class CatalogStore {
  private static final byte[] HEADER_NAME = {0};
  private static final byte[] MAGIC = "\0nomt4j-sql".getBytes(UTF_8);
  private static final int LATEST_VERSION = 2;
  private static final int COUNTERS = 3;
  private static final int REMEMBERED = 8;

  private final KeyLayout layout;
  private final Collations collations;
  private final byte[] headerKey;
  private final Map<String, Catalog.Section> byHeader = new ConcurrentHashMap<>();

  CatalogStore(KeyLayout layout, Collations collations) {
    this.layout = layout;
    this.collations = collations;
    this.headerKey = layout.key(0, HEADER_NAME);
  }

  KeyLayout layout() {
    return layout;
  }

  /** Returns the key of a definition. */
  public static byte[] definitionKey(KeyLayout layout, String schema, String name) {
    return layout.key(
        0, new ByteSink().put(1).put(Catalog.key(schema, name).getBytes(UTF_8)).toBytes());
  }

  boolean exists(StoreView store) {
    return isHeader(store.space(layout).get(headerKey));
  }

  private static boolean isHeader(byte @Nullable [] bytes) {
    return bytes != null && Arrays.mismatch(bytes, MAGIC) == MAGIC.length;
  }

  Catalog.Section read(StoreView store) {
    Catalog.Section known = store.facts().sections.get(layout.tier());
    if (known == null) {
      byte[] header = store.space(layout).get(headerKey);
      known =
          header == null ? Catalog.Section.EMPTY : byHeader.get(HexFormat.of().formatHex(header));
      known = known != null ? known : load(store, requireNonNull(header));
      store.facts().sections.put(layout.tier(), known);
    }
    return known;
  }

  private Catalog.Section load(StoreView store, byte[] header) {
    try {
      if (!isHeader(header)) {
        throw new IllegalArgumentException("its header is something else");
      }
      ByteSource in = new ByteSource(Arrays.copyOfRange(header, MAGIC.length, header.length));
      int version = in.count();
      if (version < 1 || version > LATEST_VERSION) {
        throw SqlState.CANNOT_CONNECT.failure(
            "the tables are of format "
                + version
                + ", and this release reads up to "
                + LATEST_VERSION);
      }
      SortedMap<String, Relation> relations = new TreeMap<>();
      store
          .space(layout)
          .scan(layout.rows(0))
          .forEachRemaining(
              entry -> {
                if (DefinitionFormat.isDefinition(entry.value())) {
                  Relation relation =
                      DefinitionFormat.decode(entry.value(), layout.tier(), collations);
                  relations.put(Catalog.key(relation.schema(), relation.name()), relation);
                }
              });
      Catalog.Section section = new Catalog.Section(in.count(), relations);
      if (!Arrays.equals(header, header(section))) {
        throw new IllegalArgumentException("its definitions do not match its header");
      }
      return remember(header, section);
    } catch (IllegalArgumentException e) {
      throw damaged(e.getMessage(), e);
    }
  }

  private Catalog.Section remember(byte[] header, Catalog.Section section) {
    if (byHeader.size() >= REMEMBERED) {
      byHeader.clear();
    }
    byHeader.put(HexFormat.of().formatHex(header), section);
    return section;
  }

  private byte[] header(Catalog.Section section) {
    ByteSink definitions = new ByteSink();
    section
        .relations()
        .values()
        .forEach(relation -> definitions.blob(DefinitionFormat.encode(relation)));
    return new ByteSink()
        .put(MAGIC)
        .varint(
            section.relations().values().stream()
                .mapToInt(DefinitionFormat::versionOf)
                .max()
                .orElse(1))
        .varint(section.nextNumber())
        .put(layout.hash(definitions.toBytes()))
        .toBytes();
  }

  void write(StoreView store, Catalog before, Catalog after) {
    Catalog.Section old = before.section(layout.tier());
    Catalog.Section now = after.section(layout.tier());
    KeyWriter out = store.writer(layout);
    old.relations()
        .forEach(
            (key, relation) -> {
              if (!now.relations().containsKey(key)) {
                out.delete(definitionKey(layout, relation.schema(), relation.name()));
              }
              if (relation instanceof Relation.Numbered owner && !after.has(owner)) {
                out.delete(countersKey(owner));
              }
            });
    now.relations()
        .forEach(
            (key, relation) -> {
              if (old.relations().get(key) != relation) {
                out.put(
                    definitionKey(layout, relation.schema(), relation.name()),
                    DefinitionFormat.encode(relation));
              }
            });
    byte[] header = header(now);
    out.put(headerKey, header);
    remember(header, now);
  }

  private byte[] countersKey(Relation.Numbered table) {
    return layout.key(0, new ByteSink().put(COUNTERS).varint(table.id()).toBytes());
  }

  TableCounters counters(StoreView store, Relation.Numbered table) {
    byte[] bytes = store.space(layout).get(countersKey(table));
    return bytes == null ? TableCounters.UNUSED : decodeCounters(bytes);
  }

  private static TableCounters decodeCounters(byte[] bytes) {
    try {
      ByteSource in = new ByteSource(bytes);
      if (in.unsignedByte() != COUNTERS) {
        throw new IllegalArgumentException("they are something else");
      }
      TableCounters counters = new TableCounters(in.varint(), in.varint());
      in.expectEnd();
      return counters;
    } catch (IllegalArgumentException e) {
      throw damaged("a table's counters cannot be read: " + e.getMessage(), e);
    }
  }

  void write(StoreView store, Relation.Numbered table, TableCounters counters) {
    store
        .writer(layout)
        .put(
            countersKey(table),
            new ByteSink()
                .put(COUNTERS)
                .varint(counters.hiddenKey())
                .varint(counters.identity())
                .toBytes());
  }

  /**
   * Refuses entries that do not go with the header. A read that knows the header would not look.
   */
  void checkEntries(StoreView store) {
    if (!exists(store)) {
      return;
    }
    Map<ByteBuffer, byte[]> expected = new HashMap<>();
    Set<ByteBuffer> counters = new HashSet<>();
    for (Relation relation : read(store).relations().values()) {
      expected.put(
          ByteBuffer.wrap(definitionKey(layout, relation.schema(), relation.name())),
          DefinitionFormat.encode(relation));
      if (relation instanceof Relation.Numbered owner) {
        counters.add(ByteBuffer.wrap(countersKey(owner)));
      }
    }
    try (Scan scan = store.space(layout).scan(layout.rows(0))) {
      while (scan.hasNext()) {
        Entry entry = scan.next();
        ByteBuffer key = ByteBuffer.wrap(entry.key());
        if (counters.contains(key)) {
          decodeCounters(entry.value());
        } else if (!Arrays.equals(entry.key(), headerKey)
            && !Arrays.equals(entry.value(), expected.remove(key))) {
          throw damaged("it has a wrong entry at " + Values.text(entry.key()), null);
        }
      }
    }
    if (!expected.isEmpty()) {
      throw damaged("a definition is missing", null);
    }
  }

  private static SqlFailure damaged(@Nullable String reason, @Nullable Throwable cause) {
    return SqlState.DAMAGED.failure("the SQL catalog is damaged: " + reason, cause);
  }

  /** Refuses a state whose SQL range has a key that belongs to no table. */
  void checkNoStrangers(StoreView store) {
    SortedSet<Integer> numbers = new TreeSet<>();
    if (exists(store)) {
      numbers.add(0);
      read(store).relations().values().stream()
          .filter(TableDef.class::isInstance)
          .forEach(table -> numbers.add(((TableDef) table).id()));
    }
    byte[] from = layout.keyPrefix();
    for (int number : numbers) {
      checkEmpty(store, from, layout.statePrefix(number));
      from = layout.statePrefix(number + 1);
    }
    checkEmpty(store, from, Keys.after(layout.keyPrefix()));
  }

  private static void checkEmpty(StoreView store, byte[] from, byte @Nullable [] to) {
    if (Keys.isBelow(from, to)) {
      try (Scan scan = store.state().scan(KeyRange.between(from, to))) {
        if (scan.hasNext()) {
          throw SqlState.CANNOT_CONNECT.failure(
              "the key range for SQL holds other keys, such as "
                  + Values.text(scan.next().key())
                  + ": use a new store, or give SQL a key prefix of its own");
        }
      }
    }
  }
}
