package dev.nomt4j.sql.internal.parse;

import dev.nomt4j.sql.internal.parse.Command.Control;
import dev.nomt4j.sql.internal.parse.Command.Control.Action;
import dev.nomt4j.sql.internal.parse.Command.Equality;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads one statement. {@link WriteParser} and {@link DdlParser} have the larger parts of the
 * grammar.
 */
public final class Parser {
  private static final Set<String> LACKING =
      Set.of(
          "MERGE", "REPLACE", "CALL", "DO", "GRANT", "REVOKE", "COMMENT", "COPY", "LOCK", "VACUUM",
          "ANALYZE", "REINDEX", "SET", "RESET", "SHOW", "PREPARE", "DECLARE", "LISTEN", "NOTIFY",
          "REFRESH", "PRAGMA");
  static final Set<String> QUERY_STARTS = Set.of("SELECT", "WITH", "VALUES", "TABLE", "(");

  /**
   * A statement, and the number of its question marks.
   *
   * @param locks whether it has FOR UPDATE or FOR SHARE
   */
  public record Parsed(Command command, int parameters, boolean locks) {}

  private final Tokens in;

  private Parser(Tokens in) {
    this.in = in;
  }

  public static Parsed parse(String sql) {
    Shorthands.Expanded expanded = Shorthands.expand(Lexer.read(sql));
    List<Token> tokens = expanded.tokens();
    Tokens in = new Tokens(tokens);
    Command command = new Parser(in).command();

    if (!in.atEnd()) {
      throw in.expected("the end of the statement");
    }
    while (in.peek().is(";")) {
      in.next();
    }
    if (!in.atEnd()) {
      throw in.peek().failure(SqlState.SYNTAX, "run one statement at a time");
    }
    int parameters = 0;
    for (Token token : tokens) {
      if (token.type() == Token.Type.PARAMETER) {
        if (command instanceof Ddl) {
          throw token.failure(SqlState.SYNTAX, "a definition cannot have parameters");
        }
        parameters++;
      }
    }
    return new Parsed(command, parameters, expanded.locks());
  }

  private Command command() {
    if (in.accept("EXPLAIN")) {
      if (!in.accept("PLAN", "FOR")) {
        in.accept("QUERY", "PLAN");
      }
      return new Command.Explain(readOrWrite("a query, INSERT, UPDATE or DELETE"));
    }
    Command command = new DdlParser(in).ddl();
    command = command != null ? command : control();
    return command != null ? command : readOrWrite("a statement");
  }

  private Command readOrWrite(String expected) {
    Command.Write write = WriteParser.read(in);
    if (write != null) {
      return write;
    } else if (in.peek().isAny(QUERY_STARTS)) {
      List<Token> tokens = in.until(() -> false);
      return new Command.Query(tokens, lookup(new Tokens(tokens)));
    }
    in.refuseAny("", LACKING);
    in.refuse("a call of a procedure", "{");
    throw in.expected(expected);
  }

  private @Nullable Control control() {
    if (in.accept("SAVEPOINT")) {
      return new Control(Action.SAVEPOINT, in.name().text());
    } else if (in.accept("RELEASE")) {
      return savepoint(Action.RELEASE);
    } else if (in.accept("SET", "TRANSACTION")) {
      return new Control(Action.SET, "", modes());
    }
    Action action;
    if (in.accept("BEGIN") || in.accept("START")) {
      action = Action.BEGIN;
    } else if (in.accept("COMMIT") || in.accept("END")) {
      action = Action.COMMIT;
    } else if (in.accept("ROLLBACK")) {
      action = Action.ROLLBACK;
    } else {
      return null;
    }
    if (!in.accept("TRANSACTION")) {
      in.accept("WORK");
    }
    if (action == Action.BEGIN) {
      return new Control(action, "", modes());
    }
    return action == Action.ROLLBACK && in.accept("TO")
        ? savepoint(Action.ROLLBACK_TO)
        : new Control(action, "");
  }

  private Control savepoint(Action action) {
    in.accept("SAVEPOINT");
    return new Control(action, in.name().text());
  }

  /** Every level below serializable gets a snapshot, which is more than it asks for. */
  private Control.Modes modes() {
    Boolean serializable = null;
    Boolean readOnly = null;
    for (; !in.atEnd(); in.accept(",")) {
      if (in.accept("ISOLATION", "LEVEL")) {
        serializable = in.accept("SERIALIZABLE");
        if (!serializable
            && !in.accept("REPEATABLE", "READ")
            && !in.accept("READ", "COMMITTED")
            && !in.accept("READ", "UNCOMMITTED")) {
          throw in.expected("a level of isolation");
        }
      } else if (in.accept("READ", "ONLY") || in.accept("READ", "WRITE")) {
        readOnly = in.peek(-1).is("ONLY");
      } else {
        throw in.expected("ISOLATION LEVEL, READ ONLY or READ WRITE");
      }
    }
    return new Control.Modes(serializable, readOnly);
  }

  static List<Equality> equalities(Tokens in) {
    List<Equality> equalities = new ArrayList<>();
    do {
      Token column = in.next();
      Expression.Constant value =
          column.isName() && in.accept("=") ? Expression.constant(in) : null;
      if (value == null) {
        return List.of();
      }
      equalities.add(new Equality(column, value));
    } while (in.accept("AND"));
    return in.atEnd() ? equalities : List.of();
  }

  private static Command.@Nullable Lookup lookup(Tokens in) {
    if (!in.accept("SELECT")) {
      return null;
    }
    List<Token> columns = in.accept("*") ? List.of() : in.commaList(in::next);
    if (!columns.stream().allMatch(Token::isName)
        || !in.accept("FROM")
        || !in.peek().isName()
        || (in.peek(1).is(".") && !in.peek(2).isName())) {
      return null;
    }
    TableName table = in.tableName();
    List<Equality> equalities = in.accept("WHERE") ? equalities(in) : List.of();
    return equalities.isEmpty() ? null : new Command.Lookup(table, columns, equalities);
  }
}
