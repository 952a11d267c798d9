package dev.nomt4j.sql.internal.parse;

import dev.nomt4j.sql.internal.value.SqlFailure;
import java.sql.SQLException;
import java.util.List;

/**
 * What a chain must know of a statement to admit it, before any table is looked up.
 *
 * @param names every word and quoted name in it, so all that it can refer to directly
 */
public record StatementOutline(Kind kind, int parameters, List<String> names) {
  /** What a statement changes. */
  public enum Kind {
    ROWS,
    SCHEMA,
    /** A query, or a statement about the transaction. */
    NOTHING
  }

  /** Reads one statement. */
  public static StatementOutline of(String sql) throws SQLException {
    return SqlFailure.checking(() -> read(sql));
  }

  private static StatementOutline read(String sql) {
    Parser.Parsed parsed = Parser.parse(sql);
    Kind kind = Kind.NOTHING;
    if (parsed.command() instanceof Ddl) {
      kind = Kind.SCHEMA;
    } else if (parsed.command() instanceof Command.Write) {
      kind = Kind.ROWS;
    }
    List<String> names = Lexer.read(sql).stream().filter(Token::isName).map(Token::text).toList();
    return new StatementOutline(kind, parsed.parameters(), names);
  }
}
