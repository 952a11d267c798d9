package dev.nomt4j.sql.internal.parse;

import dev.nomt4j.sql.table.ColumnType;
import dev.nomt4j.sql.table.SchemaChange;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A statement that changes the schema. */
public sealed interface Ddl extends Command {
  record CreateTable(
      TableName name,
      boolean ifNotExists,
      List<Element> elements,
      @Nullable Token module,
      Map<String, String> options)
      implements Ddl {}

  record CreateView(TableName name, boolean ifNotExists, List<Token> columns, List<Token> query)
      implements Ddl {}

  record CreateIndex(
      Token name, boolean ifNotExists, boolean unique, TableName table, List<KeyColumn> columns)
      implements Ddl {}

  record Drop(SchemaChange.Target target, TableName name, boolean ifExists) implements Ddl {}

  record Alter(TableName table, boolean ifExists, Alteration alteration) implements Ddl {}

  /** What ALTER TABLE does. */
  sealed interface Alteration {}

  /** Adds a constraint, or a column with its constraints. */
  record Add(List<Element> elements) implements Alteration {}

  record DropColumn(Token name) implements Alteration {}

  record DropConstraint(Token name) implements Alteration {}

  record RenameColumn(Token from, Token to) implements Alteration {}

  record RenameTable(Token to) implements Alteration {}

  /** No columns stands for a hidden key. */
  record SetPrimaryKey(List<KeyColumn> columns) implements Alteration {}

  /**
   * A column or a constraint. A constraint written on a column comes after it, as its own element.
   */
  sealed interface Element {}

  /** Whether a column numbers its rows, and whether a statement may give the number instead. */
  enum Identity {
    NONE,
    BY_DEFAULT,
    ALWAYS
  }

  record ColumnSpec(
      Token name,
      ColumnType type,
      boolean notNull,
      @Nullable Token collation,
      List<Token> defaultValue,
      Identity identity,
      long firstIdentity)
      implements Element {}

  record KeyColumn(Token name, @Nullable Token collation, boolean descending) {}

  record KeySpec(@Nullable Token name, boolean primary, List<KeyColumn> columns)
      implements Element {}

  record CheckSpec(@Nullable Token name, List<Token> condition) implements Element {}

  /** What a foreign key does when its parent's key goes away. */
  enum Reaction {
    NO_ACTION,
    RESTRICT,
    CASCADE,
    SET_NULL
  }

  record ForeignKeySpec(
      @Nullable Token name,
      List<Token> columns,
      TableName parent,
      List<Token> parentColumns,
      Reaction onDelete,
      Reaction onUpdate)
      implements Element {}
}
