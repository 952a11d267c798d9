package dev.nomt4j.sql.internal.catalog;

import dev.nomt4j.sql.internal.parse.Ddl;
import dev.nomt4j.sql.internal.value.ByteSink;
import dev.nomt4j.sql.internal.value.ByteSource;
import dev.nomt4j.sql.internal.value.Collations;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.table.ColumnType;
import java.util.Map;

/**
 * The bytes of a definition. Numbers are varints; text, blobs and lists carry their lengths as
 * {@link ByteSink} writes them; an enumerated value is its name as text.
 *
 * <pre>
 * table    01, schema, name, number, next index id, options (name, value), columns, primary key,
 *          indexes, checks (name, condition), foreign keys
 * view     02, schema, name, column names, query
 * sequence 04, name, number, start, increment, least value, greatest value
 * column   name, kind, precision, scale, nullable, collation, default, identity, first identity,
 *          backfill as a row's field
 * index    id, name, unique, constraint, parts (position, collation, descending)
 * foreign  name, positions, parent, parent's column names, on delete, on update
 * </pre>
 */
public final class DefinitionFormat {
  private static final int TABLE = 1;
  private static final int VIEW = 2;
  private static final int SEQUENCE = 4;

  private DefinitionFormat() {}

  /** Returns whether an entry of the catalog is a definition. */
  public static boolean isDefinition(byte[] bytes) {
    return bytes.length > 0 && (bytes[0] == TABLE || bytes[0] == VIEW || bytes[0] == SEQUENCE);
  }

  /** Returns the first version of the format that has all that a definition needs. */
  public static int versionOf(Relation relation) {
    boolean later =
        relation instanceof TableDef table
            && table.columns().stream()
                .anyMatch(
                    column ->
                        column.type().equals(ColumnTypes.INSTANT)
                            || column.type().equals(ColumnTypes.UUID));
    return later || relation instanceof SequenceDef ? 2 : 1;
  }

  public static byte[] encode(Relation relation) {
    if (relation instanceof ViewDef view) {
      ByteSink out = new ByteSink().put(VIEW).text(view.schema()).text(view.name());
      return out.list(view.columns(), out::text).text(view.query()).toBytes();
    } else if (relation instanceof SequenceDef sequence) {
      ByteSink out = new ByteSink().put(SEQUENCE).text(sequence.name()).varint(sequence.id());
      return out.varint(sequence.start())
          .varint(sequence.increment())
          .varint(sequence.min())
          .varint(sequence.max())
          .toBytes();
    }
    return ((TableDef) relation).encoded();
  }

  static byte[] encodeTable(TableDef table) {
    ByteSink out = new ByteSink().put(TABLE).text(table.schema()).text(table.name());
    out.varint(table.id()).varint(table.nextIndexId());
    out.list(
        table.options().entrySet(), option -> out.text(option.getKey()).text(option.getValue()));
    out.list(table.columns(), column -> writeColumn(out, column));
    writeIndex(out, table.primary());
    out.list(table.indexes(), index -> writeIndex(out, index));
    out.list(table.checks(), check -> out.text(check.name()).text(check.condition()));
    out.list(table.foreignKeys(), key -> writeForeignKey(out, key));
    return out.toBytes();
  }

  private static void writeColumn(ByteSink out, ColumnDef column) {
    ColumnType type = column.type();
    out.text(column.name()).text(type.kind().name()).varint(type.precision()).varint(type.scale());
    out.flag(column.nullable()).text(column.collation().name()).text(column.defaultSql());
    out.text(column.identity().name()).varint(column.firstIdentity());
    RowFormat.writeField(out, column.backfill());
  }

  private static void writeIndex(ByteSink out, IndexDef index) {
    out.varint(index.id()).text(index.name()).flag(index.unique()).flag(index.constraint());
    out.list(
        index.parts(),
        part -> out.varint(part.position()).text(part.collation().name()).flag(part.descending()));
  }

  private static void writeForeignKey(ByteSink out, ForeignKey key) {
    out.text(key.name()).list(key.columns(), position -> out.varint(position)).text(key.parent());
    out.list(key.parentColumns(), out::text)
        .text(key.onDelete().name())
        .text(key.onUpdate().name());
  }

  /** Reads a definition. Anything else is an IllegalArgumentException. */
  public static Relation decode(byte[] bytes, StorageTier tier, Collations collations) {
    if (!isDefinition(bytes)) {
      throw new IllegalArgumentException("not a definition");
    }
    ByteSource in = new ByteSource(bytes);
    Relation relation =
        switch (in.unsignedByte()) {
          case VIEW -> new ViewDef(tier, in.text(), in.text(), in.list(in::text), in.text());
          case SEQUENCE ->
              new SequenceDef(
                  in.text(), in.count(), in.varint(), in.varint(), in.varint(), in.varint());
          default -> readTable(in, tier, collations);
        };
    in.expectEnd();
    return relation;
  }

  private static TableDef readTable(ByteSource in, StorageTier tier, Collations collations) {
    TableDraft draft = new TableDraft(tier, in.text(), in.text(), in.count());
    draft.nextIndexId = in.count();
    in.list(() -> Map.entry(in.text(), in.text()))
        .forEach(option -> draft.options.put(option.getKey(), option.getValue()));
    draft.columns.addAll(in.list(() -> readColumn(in, collations)));
    draft.primary = readIndex(in, draft, collations);
    draft.indexes.addAll(in.list(() -> readIndex(in, draft, collations)));
    draft.checks.addAll(in.list(() -> new CheckDef(in.text(), in.text())));
    draft.foreignKeys.addAll(in.list(() -> readForeignKey(in, draft)));
    return draft.build();
  }

  private static ColumnDef readColumn(ByteSource in, Collations collations) {
    String name = in.text();
    ColumnType type = new ColumnType(ColumnType.Kind.valueOf(in.text()), in.count(), in.count());
    if (type.scale() > ColumnTypes.MAX_DIGITS) {
      throw new IllegalArgumentException("column " + name + " has a scale of " + type.scale());
    }
    return new ColumnDef(
        name,
        type,
        in.flag(),
        collations.stored(in.text()),
        in.optionalText(),
        Ddl.Identity.valueOf(in.text()),
        in.varint(),
        RowFormat.readField(in, type));
  }

  private static IndexDef readIndex(ByteSource in, TableDraft table, Collations collations) {
    return new IndexDef(
        in.count(),
        in.text(),
        in.flag(),
        in.flag(),
        in.list(
            () -> {
              int position = readPosition(in, table);
              return new IndexDef.Part(
                  position, table.columns.get(position), collations.stored(in.text()), in.flag());
            }));
  }

  private static ForeignKey readForeignKey(ByteSource in, TableDraft table) {
    return new ForeignKey(
        in.text(),
        in.list(() -> readPosition(in, table)),
        in.text(),
        in.list(in::text),
        Ddl.Reaction.valueOf(in.text()),
        Ddl.Reaction.valueOf(in.text()));
  }

  private static int readPosition(ByteSource in, TableDraft table) {
    int position = in.count();
    if (position >= table.columns.size()) {
      throw new IllegalArgumentException("no column " + position);
    }
    return position;
  }
}
