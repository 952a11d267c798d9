package dev.nomt4j.sql.internal.parse;

import dev.nomt4j.sql.internal.value.SqlFailure;
import org.jspecify.annotations.Nullable;

/** The name of a table, view or index, with its schema if one was written. */
public record TableName(@Nullable Token schema, Token name) {

  /** Reads a name that is given as text. Returns null if the text is anything else. */
  public static @Nullable TableName parse(String text) {
    try {
      Tokens in = new Tokens(Lexer.stored(text));
      TableName name = in.tableName();
      return in.atEnd() ? name : null;
    } catch (SqlFailure notAName) {
      return null;
    }
  }

  public @Nullable String schemaName() {
    return schema == null ? null : schema.text();
  }

  @Override
  public String toString() {
    return schema == null ? name.text() : schema.text() + "." + name.text();
  }
}
