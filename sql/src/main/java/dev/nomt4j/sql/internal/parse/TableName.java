package dev.nomt4j.sql.internal.parse;

import org.jspecify.annotations.Nullable;

/** The name of a table, view or index, with its schema if one was written. */
public record TableName(@Nullable Token schema, Token name) {

  public @Nullable String schemaName() {
    return schema == null ? null : schema.text();
  }

  @Override
  public String toString() {
    return schema == null ? name.text() : schema.text() + "." + name.text();
  }
}
