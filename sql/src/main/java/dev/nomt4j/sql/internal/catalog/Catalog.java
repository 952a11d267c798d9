package dev.nomt4j.sql.internal.catalog;

import dev.nomt4j.sql.internal.parse.TableName;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.table.ColumnChange;
import dev.nomt4j.sql.table.SchemaChange;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every definition at one moment. Immutable; the same instance stands for the same definitions. */
public final class Catalog {
  public static final String MAIN = "main";
  public static final String LOCAL = "local";
  public static final String MEMORY = "memory";

  /** What one tier holds. Compared by identity. */
  public static final class Section {
    public static final Section EMPTY = new Section(1, Collections.emptySortedMap());

    private final int nextNumber;
    private final SortedMap<String, Relation> relations;

    /** Takes the relations by {@link Catalog#key}. */
    public Section(int nextNumber, SortedMap<String, Relation> relations) {
      this.nextNumber = nextNumber;
      this.relations = relations;
    }

    public int nextNumber() {
      return nextNumber;
    }

    public SortedMap<String, Relation> relations() {
      return relations;
    }
  }

  public static final Catalog EMPTY =
      new Catalog(List.of(Section.EMPTY, Section.EMPTY, Section.EMPTY));

  private final List<Section> sections;
  private final Map<String, Relation> byKey = new HashMap<>();
  private final Map<Long, TableDef> tables = new LinkedHashMap<>();
  private final Map<Long, SequenceDef> sequences = new LinkedHashMap<>();
  private final List<String> schemas;
  private final Map<Long, List<ResolvedForeignKey>> foreignKeysTo = new ConcurrentHashMap<>();

  private final Map<StorageTier, Catalog> narrowed = new ConcurrentHashMap<>(2);

  /** Takes a section per tier, in the order of their codes. */
  public Catalog(List<Section> sections) {
    this.sections = sections;
    Set<String> others = new TreeSet<>();
    for (Section section : sections) {
      byKey.putAll(section.relations());
      for (Relation relation : section.relations().values()) {
        others.add(relation.schema());
        if (relation instanceof TableDef table) {
          tables.put(table.identity(), table);
        } else if (relation instanceof SequenceDef sequence) {
          sequences.put(sequence.identity(), sequence);
        }
      }
    }
    schemas = Stream.concat(Stream.of(MAIN, LOCAL, MEMORY), others.stream()).distinct().toList();
  }

  public static String key(String schema, String name) {
    return Names.fold(schema + "." + name);
  }

  public Section section(StorageTier tier) {
    return sections.get(tier.code());
  }

  /** Returns the schemas, in the order that they are searched. */
  public List<String> schemas() {
    return schemas;
  }

  /** Returns the schemas of users' modules that have tables or views. */
  public List<String> moduleSchemas() {
    return schemas.subList(3, schemas.size());
  }

  /** Returns the tables and the views. */
  public List<Relation> relations() {
    return sections.stream()
        .flatMap(section -> section.relations().values().stream())
        .filter(relation -> !(relation instanceof SequenceDef))
        .toList();
  }

  public Collection<SequenceDef> sequences() {
    return sequences.values();
  }

  /** Returns whether this catalog has a table or a sequence of another, under any definition. */
  public boolean has(Relation.Numbered other) {
    return (other instanceof TableDef ? tables : sequences).containsKey(other.identity());
  }

  /** Returns the word for what a relation is. */
  public static String kindOf(Relation relation) {
    return relation instanceof TableDef
        ? "table"
        : relation instanceof ViewDef ? "view" : "sequence";
  }

  public Collection<TableDef> tables() {
    return tables.values();
  }

  /** Returns this catalog's definition of a table that another catalog defines, if it has one. */
  public @Nullable TableDef version(TableDef table) {
    return tables.get(table.identity());
  }

  public @Nullable Relation find(@Nullable String schema, String name) {
    for (String candidate : schema == null ? schemas : List.of(schema)) {
      Relation relation = byKey.get(key(candidate, name));
      if (relation != null) {
        return relation;
      }
    }
    return null;
  }

  public @Nullable Relation find(TableName name) {
    return find(name.schemaName(), name.name().text());
  }

  /** Returns the table that a statement names. */
  public TableDef table(TableName name) {
    Relation relation = find(name);
    if (relation instanceof TableDef table) {
      return table;
    }
    throw relation == null
        ? name.name().failure(SqlState.NO_SUCH_TABLE, "there is no table " + name)
        : name.name()
            .failure(SqlState.INVALID, name + " is a " + kindOf(relation) + ", not a table");
  }

  /** Returns a foreign key with its parent, or null if that has yet to be declared. */
  public @Nullable ResolvedForeignKey resolveKey(TableDef child, ForeignKey key) {
    return find(child.schema(), key.parent()) instanceof TableDef parent
        ? ResolvedForeignKey.resolve(child, key, parent)
        : null;
  }

  /** Returns the foreign keys that refer to a table. */
  public List<ResolvedForeignKey> foreignKeysTo(TableDef parent) {
    return foreignKeysTo.computeIfAbsent(
        parent.identity(),
        identity -> {
          List<ResolvedForeignKey> resolved = new ArrayList<>();
          for (TableDef child : tables.values()) {
            for (ForeignKey key : child.foreignKeys()) {
              if (child.schema().equals(parent.schema())
                  && Names.same(key.parent(), parent.name())) {
                resolved.add(ResolvedForeignKey.resolve(child, key, parent));
              }
            }
          }
          return List.copyOf(resolved);
        });
  }

  /** Returns this catalog, if every foreign key from and to a table has a key to refer to. */
  public Catalog checkedAround(TableDef table) {
    table.foreignKeys().forEach(key -> resolveKey(table, key));
    foreignKeysTo(table);
    return this;
  }

  /** Returns the definitions on a tier and on those that last longer. */
  public Catalog upTo(StorageTier tier) {
    for (int code = tier.code() + 1; code < sections.size(); code++) {
      if (!sections.get(code).relations().isEmpty()) {
        return narrowed.computeIfAbsent(tier, this::narrow);
      }
    }
    return this;
  }

  private Catalog narrow(StorageTier tier) {
    return new Catalog(
        IntStream.range(0, sections.size())
            .mapToObj(code -> code <= tier.code() ? sections.get(code) : Section.EMPTY)
            .toList());
  }

  /** Adds a definition, or replaces the one of the same name. */
  public Catalog with(Relation relation) {
    Section section = section(relation.tier());
    SortedMap<String, Relation> relations = new TreeMap<>(section.relations());
    relations.put(key(relation.schema(), relation.name()), relation);
    int used = relation instanceof Relation.Numbered numbered ? numbered.id() : 0;
    return with(relation.tier(), new Section(Math.max(section.nextNumber(), used + 1), relations));
  }

  public Catalog without(Relation relation) {
    Section section = section(relation.tier());
    SortedMap<String, Relation> relations = new TreeMap<>(section.relations());
    relations.remove(key(relation.schema(), relation.name()));
    return with(relation.tier(), new Section(section.nextNumber(), relations));
  }

  private Catalog with(StorageTier tier, Section section) {
    List<Section> changed = new ArrayList<>(sections);
    changed.set(tier.code(), section);
    return new Catalog(changed);
  }

  /** Returns whether this is made of these very sections. */
  public boolean consistsOf(Section state, Section aux, Section memory) {
    return sections.get(0) == state && sections.get(1) == aux && sections.get(2) == memory;
  }

  public boolean sameAs(Catalog other) {
    return this == other
        || (sections.stream()
                .map(Section::nextNumber)
                .toList()
                .equals(other.sections.stream().map(Section::nextNumber).toList())
            && byKey.keySet().equals(other.byKey.keySet())
            && changesSince(other).isEmpty());
  }

  /** Returns the net changes of the schema from an earlier catalog to this. */
  public List<SchemaChange> changesSince(Catalog earlier) {
    return this == earlier ? List.of() : SchemaDiff.between(earlier, this);
  }

  /** Returns the net changes of columns, in the tables that both catalogs have. */
  public List<ColumnChange> columnChangesSince(Catalog earlier) {
    return this == earlier ? List.of() : SchemaDiff.ofColumns(earlier, this);
  }
}
