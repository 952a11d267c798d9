package dev.nomt4j.sql.internal.catalog;

import dev.nomt4j.sql.internal.parse.Ddl;
import dev.nomt4j.sql.internal.parse.Keywords;
import dev.nomt4j.sql.internal.value.Names;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes definitions as the statements that would make them. */
public final class DefinitionText {
  private static final Pattern PLAIN_NAME = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");

  private DefinitionText() {}

  /** Returns a name, in quotes if it needs them. */
  public static String name(String name) {
    boolean plain =
        PLAIN_NAME.matcher(name).matches() && !Keywords.RESERVED.contains(Names.upperAscii(name));
    return plain ? name : Names.quote(name);
  }

  private static String qualified(Relation relation) {
    return (relation.tier() == StorageTier.STATE ? "" : name(relation.schema()) + ".")
        + name(relation.name());
  }

  private static String names(List<String> names) {
    return names.stream().map(DefinitionText::name).collect(Collectors.joining(", ", "(", ")"));
  }

  public static String of(Relation relation) {
    if (relation instanceof ViewDef view) {
      return "CREATE VIEW " + qualified(view) + " " + names(view.columns()) + " AS " + view.query();
    } else if (relation instanceof SequenceDef sequence) {
      return "CREATE SEQUENCE "
          + qualified(sequence)
          + " START WITH "
          + sequence.start()
          + " INCREMENT BY "
          + sequence.increment()
          + " MINVALUE "
          + sequence.min()
          + " MAXVALUE "
          + sequence.max();
    }
    TableDef table = (TableDef) relation;
    StringJoiner body = new StringJoiner(",\n  ", " (\n  ", "\n)");
    table.columns().forEach(column -> body.add(column(column)));
    for (IndexDef key : table.keys()) {
      if (key.constraint()) {
        body.add(
            constraint(key.name()) + (key.isPrimary() ? "PRIMARY KEY " : "UNIQUE ") + parts(key));
      }
    }
    table
        .checks()
        .forEach(check -> body.add(constraint(check.name()) + "CHECK (" + check.condition() + ")"));
    table.foreignKeys().forEach(key -> body.add(foreignKey(table, key)));
    return "CREATE TABLE " + qualified(table) + body + options(table);
  }

  public static String of(TableDef table, IndexDef index) {
    return "CREATE "
        + (index.unique() ? "UNIQUE " : "")
        + "INDEX "
        + name(index.name())
        + " ON "
        + qualified(table)
        + " "
        + parts(index);
  }

  private static String constraint(String name) {
    return "CONSTRAINT " + name(name) + " ";
  }

  private static String column(ColumnDef column) {
    StringBuilder text = new StringBuilder(name(column.name())).append(' ').append(column.type());
    text.append(column.collation().isBinary() ? "" : " COLLATE " + name(column.collation().name()));
    text.append(column.nullable() ? "" : " NOT NULL");
    text.append(column.defaultSql() == null ? "" : " DEFAULT (" + column.defaultSql() + ")");
    if (column.isIdentity()) {
      text.append(" GENERATED ").append(words(column.identity())).append(" AS IDENTITY");
      text.append(
          column.firstIdentity() == 1 ? "" : " (START WITH " + column.firstIdentity() + ")");
    }
    return text.toString();
  }

  private static String parts(IndexDef index) {
    StringJoiner parts = new StringJoiner(", ", "(", ")");
    for (IndexDef.Part part : index.parts()) {
      String collation =
          part.collation() == part.column().collation()
              ? ""
              : " COLLATE " + name(part.collation().name());
      parts.add(name(part.column().name()) + collation + (part.descending() ? " DESC" : ""));
    }
    return parts.toString();
  }

  private static String foreignKey(TableDef table, ForeignKey key) {
    return constraint(key.name())
        + "FOREIGN KEY "
        + names(
            key.columns().stream().map(position -> table.columns().get(position).name()).toList())
        + " REFERENCES "
        + name(key.parent())
        + (key.parentColumns().isEmpty() ? "" : " " + names(key.parentColumns()))
        + reaction(" ON DELETE ", key.onDelete())
        + reaction(" ON UPDATE ", key.onUpdate());
  }

  private static String reaction(String event, Ddl.Reaction reaction) {
    return reaction == Ddl.Reaction.NO_ACTION ? "" : event + words(reaction);
  }

  private static String words(Enum<?> constant) {
    return constant.name().replace('_', ' ');
  }

  private static String options(TableDef table) {
    StringJoiner options =
        new StringJoiner(", ", " USING " + name(table.schema()) + "(", ")").setEmptyValue("");
    table
        .options()
        .forEach((name, value) -> options.add(name(name) + " = " + Names.quoteText(value)));
    return options.toString();
  }
}
