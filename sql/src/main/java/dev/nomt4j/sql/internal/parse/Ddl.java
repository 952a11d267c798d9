package dev.nomt4j.sql.internal.parse;

import dev.nomt4j.sql.table.ColumnType;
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

  record CreateView(
      TableName name,
      boolean ifNotExists,
      boolean orReplace,
      List<Token> columns,
      List<Token> query)
      implements Ddl {}

  record CreateIndex(
      @Nullable Token name,
      boolean ifNotExists,
      boolean unique,
      TableName table,
      List<KeyColumn> columns)
      implements Ddl {}

  record CreateSequence(TableName name, boolean ifNotExists, Map<SequenceOption, Long> options)
      implements Ddl {}

  record AlterSequence(TableName name, boolean ifExists, Map<SequenceOption, Long> options)
      implements Ddl {}

  /** A setting of a sequence. Those from NO_MIN on have no value of their own. */
  enum SequenceOption {
    START,
    INCREMENT,
    MIN,
    MAX,
    TYPE_MAX,
    RESTART_WITH,
    NO_MIN,
    NO_MAX,
    RESTART
  }

  /** What DROP can name. */
  enum Droppable {
    TABLE,
    VIEW,
    INDEX,
    SEQUENCE
  }

  record Drop(Droppable target, List<TableName> names, boolean ifExists, boolean cascade)
      implements Ddl {}

  record Truncate(List<TableName> names, boolean restartIdentity, boolean cascade) implements Ddl {}

  record Alter(TableName table, boolean ifExists, List<Alteration> alterations) implements Ddl {}

  /** What ALTER TABLE does. */
  sealed interface Alteration {}

  /** Adds a constraint, or a column with its constraints. */
  record Add(List<Element> elements, boolean ifNotExists) implements Alteration {}

  record DropColumn(Token name, boolean ifExists, boolean cascade) implements Alteration {}

  record DropConstraint(Token name, boolean ifExists, boolean cascade) implements Alteration {}

  /** What ALTER COLUMN does. */
  sealed interface OfColumn extends Alteration {
    Token column();
  }

  /** With no USING, each value is converted as an assignment would. */
  record SetType(Token column, ColumnType type, @Nullable Token collation, List<Token> using)
      implements OfColumn {}

  /** No tokens stands for DROP DEFAULT. */
  record SetDefault(Token column, List<Token> value) implements OfColumn {}

  record SetNullable(Token column, boolean nullable) implements OfColumn {}

  record SetIdentity(Token column, Identity identity, long firstIdentity) implements OfColumn {}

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
