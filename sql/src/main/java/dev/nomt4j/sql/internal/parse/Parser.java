package dev.nomt4j.sql.internal.parse;

import dev.nomt4j.sql.internal.parse.Command.Assignment;
import dev.nomt4j.sql.internal.parse.Command.Condition;
import dev.nomt4j.sql.internal.parse.Command.Control;
import dev.nomt4j.sql.internal.parse.Command.Control.Action;
import dev.nomt4j.sql.internal.parse.Command.Equality;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads one statement. {@link DdlParser} has the half of the grammar that changes the schema. */
public final class Parser {
  private static final Set<String> QUERY_STARTS = Set.of("SELECT", "WITH", "VALUES", "TABLE", "(");

  /** A statement, and the number of its question marks. */
  public record Parsed(Command command, int parameters) {}

  private final Tokens in;

  private Parser(Tokens in) {
    this.in = in;
  }

  public static Parsed parse(String sql) {
    List<Token> tokens = Lexer.read(sql);
    Tokens in = new Tokens(tokens);
    Command command = new Parser(in).command();
    in.refuse("RETURNING", "RETURNING");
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
    return new Parsed(command, parameters);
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
    if (in.accept("INSERT")) {
      return insert();
    } else if (in.accept("UPDATE")) {
      TableName table = in.tableName();
      Token alias = alias(table);
      return new Command.Update(table, alias, assignments(), where());
    } else if (in.accept("DELETE")) {
      in.expect("FROM");
      TableName table = in.tableName();
      return new Command.Delete(table, alias(table), where());
    } else if (in.peek().isAny(QUERY_STARTS)) {
      List<Token> tokens = in.until(() -> false);
      return new Command.Query(tokens, lookup(new Tokens(tokens)));
    }
    for (String statement : List.of("MERGE", "REPLACE", "TRUNCATE", "CALL")) {
      in.refuse(statement, statement);
    }
    in.refuse("a call of a procedure", "{");
    throw in.expected(expected);
  }

  private @Nullable Control control() {
    if (in.accept("SAVEPOINT")) {
      return new Control(Action.SAVEPOINT, in.name().text());
    } else if (in.accept("RELEASE")) {
      return savepoint(Action.RELEASE);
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
    in.refuse("serializable isolation", "ISOLATION", "LEVEL", "SERIALIZABLE");
    return action == Action.ROLLBACK && in.accept("TO")
        ? savepoint(Action.ROLLBACK_TO)
        : new Control(action, "");
  }

  private Control savepoint(Action action) {
    in.accept("SAVEPOINT");
    return new Control(action, in.name().text());
  }

  private Token alias(TableName table) {
    return in.accept("AS") || in.peek().isName() ? in.name() : table.name();
  }

  private Command insert() {
    in.refuse("INSERT OR ...", "OR");
    in.expect("INTO");
    TableName table = in.tableName();
    if (in.accept("DEFAULT", "VALUES")) {
      return new Command.Insert(table, List.of(), List.of(List.of()), List.of(), onConflict());
    }
    List<Token> columns =
        in.peek().is("(") && !in.peek(1).isAny(QUERY_STARTS)
            ? in.parenthesized(in::name)
            : List.of();
    int start = in.position();
    if (in.accept("VALUES") && in.peek().is("(")) {
      List<List<Expression>> rows = in.commaList(() -> in.parenthesized(() -> Expression.read(in)));
      if (!in.peek().isAny(Set.of("UNION", "EXCEPT", "INTERSECT", "ORDER", "LIMIT"))) {
        return new Command.Insert(table, columns, rows, List.of(), onConflict());
      }
    }
    in.rewind(start);
    if (!in.peek().isAny(QUERY_STARTS)) {
      throw in.expected("VALUES or a query");
    }
    List<Token> query =
        in.until(
            () ->
                in.peek().is("ON")
                    && in.peek(1).is("CONFLICT")
                    && in.peek(2).isAny(Set.of("DO", "(")));
    return new Command.Insert(table, columns, List.of(), query, onConflict());
  }

  private Command.@Nullable OnConflict onConflict() {
    if (!in.accept("ON", "CONFLICT")) {
      return null;
    }
    List<Token> target = in.peek().is("(") ? in.parenthesized(in::name) : List.of();
    in.expect("DO");
    if (in.accept("NOTHING")) {
      return new Command.OnConflict(target, List.of(), List.of());
    }
    in.expect("UPDATE");
    return new Command.OnConflict(target, assignments(), where().tokens());
  }

  private List<Assignment> assignments() {
    in.expect("SET");
    return in.commaList(
        () -> {
          Token column = in.name();
          in.expect("=");
          return new Assignment(column, Expression.read(in));
        });
  }

  private Condition where() {
    if (!in.accept("WHERE")) {
      return new Condition(List.of(), List.of());
    }
    List<Token> tokens =
        in.until(() -> in.peek().isAny(Set.of("ORDER", "LIMIT", "GROUP", "UNION")));
    return new Condition(tokens, equalities(new Tokens(tokens)));
  }

  private static List<Equality> equalities(Tokens in) {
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
