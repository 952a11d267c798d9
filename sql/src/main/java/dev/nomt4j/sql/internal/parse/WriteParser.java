package dev.nomt4j.sql.internal.parse;

import dev.nomt4j.sql.internal.parse.Command.Assignment;
import dev.nomt4j.sql.internal.parse.Command.Condition;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads INSERT, UPDATE and DELETE, with the WITH before them and the RETURNING after. */
final class WriteParser {
  private static final Set<String> VERBS = Set.of("INSERT", "UPDATE", "DELETE");
  private static final Set<String> EXPRESSION_STARTS =
      Set.of("*", "(", "-", "+", "{", "CASE", "CAST", "NOT", "EXISTS");

  private final Tokens in;
  private final List<Token> with;
  private final List<Command.Output> returning;

  private WriteParser(List<Token> body, List<Token> with, List<Command.Output> returning) {
    this.in = new Tokens(body);
    this.with = with;
    this.returning = returning;
  }

  /** Takes a write, or nothing if the statement is of another kind. */
  static Command.@Nullable Write read(Tokens in) {
    int start = in.position();
    List<Token> with =
        in.peek().is("WITH")
            ? in.until(() -> in.peek().isAny(VERBS) && in.peek(-1).is(")"))
            : List.of();
    for (int i = 1; i < with.size(); i++) {
      if (with.get(i).isAny(VERBS) && with.get(i - 1).is("(")) {
        throw with.get(i).failure(SqlState.NOT_SUPPORTED, "a write within WITH is not supported");
      }
    }
    if (!in.peek().isAny(VERBS)) {
      in.rewind(start);
      return null;
    }
    List<Token> body = new ArrayList<>(in.until(() -> startsReturning(in)));
    body.add(in.peek().as(Token.Type.END, ""));
    WriteParser parser =
        new WriteParser(
            body, with, in.accept("RETURNING") ? in.commaList(() -> output(in)) : List.of());
    Command.Write write = parser.write();
    if (!parser.in.atEnd()) {
      throw parser.in.expected("the end of the statement");
    }
    return write;
  }

  /** The word is not reserved, so it starts the clause only where it can be no name. */
  private static boolean startsReturning(Tokens in) {
    if (!in.peek().is("RETURNING")) {
      return false;
    }
    Token before = in.peek(-1);
    Token after = in.peek(1);
    boolean complete =
        (before.endsOperand() && !before.isAny(Set.of("ILIKE", "TO")))
            || before.is("DEFAULT")
            || in.peek(-2).is("DEFAULT");
    boolean listsColumns =
        after.is("(")
            && before.isName()
            && in.peek(2).isName()
            && in.peek(3).isAny(Set.of(",", ")"))
            && in.peek(-2).isAny(Set.of("FROM", "JOIN"));
    return complete
        && !listsColumns
        && after.type() != Token.Type.END
        && (after.endsOperand()
            ? after.type() != Token.Type.SYMBOL
            : after.isAny(EXPRESSION_STARTS));
  }

  private static Command.Output output(Tokens in) {
    List<Token> item = in.until(() -> in.peek().is(","));
    int last = item.size() - 1;
    if (last >= 2 && item.get(last - 1).is("AS")) {
      return new Command.Output(item.subList(0, last - 1), item.get(last));
    }
    boolean aliased =
        last >= 1
            && item.get(last).isName()
            && item.get(last - 1).endsOperand()
            && !(last >= 2 && item.get(last - 2).is("INTERVAL"))
            && !item.get(last - 1).is("ILIKE");
    return aliased
        ? new Command.Output(item.subList(0, last), item.get(last))
        : new Command.Output(item, null);
  }

  private Command.Write write() {
    if (in.accept("INSERT")) {
      return insert();
    }
    boolean update = in.accept("UPDATE");
    if (!update) {
      in.expect("DELETE");
      in.expect("FROM");
    }
    TableName table = in.tableName();
    Command.Head head = head(table, in.accept("AS") || in.peek().isName());
    List<Assignment> assignments = update ? assignments(head) : List.of();
    List<Token> others =
        in.accept(update ? "FROM" : "USING") ? in.until(() -> in.peek().is("WHERE")) : List.of();
    return new Command.Change(head, assignments, others, where(head));
  }

  private Command.Head head(TableName table, boolean aliased) {
    return new Command.Head(table, aliased ? in.name() : table.name(), with, returning);
  }

  private Command.Write insert() {
    in.refuse("INSERT OR ...", "OR");
    in.expect("INTO");
    Command.Head head = head(in.tableName(), in.accept("AS"));
    if (in.accept("DEFAULT", "VALUES")) {
      return new Command.Insert(head, List.of(), List.of(List.of()), List.of(), onConflict(head));
    }
    List<Token> columns =
        in.peek().is("(") && !in.peek(1).isAny(Parser.QUERY_STARTS)
            ? in.parenthesized(in::name)
            : List.of();
    in.refuse("OVERRIDING", "OVERRIDING");
    int start = in.position();
    if (in.accept("VALUES") && in.peek().is("(")) {
      List<List<Expression>> rows = in.commaList(() -> in.parenthesized(() -> Expression.read(in)));
      if (!in.peek().isAny(Set.of("UNION", "EXCEPT", "INTERSECT", "ORDER", "LIMIT"))) {
        return new Command.Insert(head, columns, rows, List.of(), onConflict(head));
      }
    }
    in.rewind(start);
    if (!in.peek().isAny(Parser.QUERY_STARTS)) {
      throw in.expected("VALUES or a query");
    }
    List<Token> query =
        in.until(
            () ->
                in.peek().is("ON")
                    && in.peek(1).is("CONFLICT")
                    && (in.peek(2).isAny(Set.of("DO", "(")) || in.peek(3).is("CONSTRAINT")));
    return new Command.Insert(head, columns, List.of(), query, onConflict(head));
  }

  private Command.@Nullable OnConflict onConflict(Command.Head head) {
    in.refuse("ON DUPLICATE KEY", "ON", "DUPLICATE");
    if (!in.accept("ON", "CONFLICT")) {
      return null;
    }
    Token constraint = in.accept("ON", "CONSTRAINT") ? in.name() : null;
    List<Token> target =
        constraint == null && in.peek().is("(") ? in.parenthesized(in::name) : List.of();
    in.refuse("a partial index", "WHERE");
    in.expect("DO");
    if (in.accept("NOTHING")) {
      return new Command.OnConflict(target, constraint, List.of(), List.of());
    }
    in.expect("UPDATE");
    return new Command.OnConflict(target, constraint, assignments(head), where(head).tokens());
  }

  private List<Assignment> assignments(Command.Head head) {
    in.expect("SET");
    return in.commaList(() -> assignment(head)).stream().flatMap(List::stream).toList();
  }

  /** Takes {@code a = x}, or {@code (a, b) = (x, y)}. */
  private List<Assignment> assignment(Command.Head head) {
    boolean row = in.peek().is("(");
    List<Token> columns = row ? in.parenthesized(() -> column(head)) : List.of(column(head));
    in.expect("=");
    if (row) {
      in.refuse("setting several columns from one subquery", "(", "SELECT");
      in.accept("ROW");
    }
    Token place = in.peek();
    List<Expression> values = row ? in.parenthesized(() -> value(head)) : List.of(value(head));
    if (values.size() != columns.size()) {
      throw place.failure(
          SqlState.INVALID, values.size() + " values for " + columns.size() + " columns");
    }
    return IntStream.range(0, columns.size())
        .mapToObj(i -> new Assignment(columns.get(i), values.get(i)))
        .toList();
  }

  /** Takes a column that is set, which may have its table's name before it. */
  private Token column(Command.Head head) {
    if (atOwnSchema(in, head)) {
      in.rewind(in.position() + 2);
    }
    if (in.peek(1).is(".") && Names.same(in.peek().text(), head.alias().text())) {
      in.rewind(in.position() + 2);
    }
    return in.name();
  }

  private Expression value(Command.Head head) {
    Expression value = Expression.read(in);
    return value instanceof Expression.Computed computed
        ? new Expression.Computed(withoutSchema(computed.tokens(), head))
        : value;
  }

  private Condition where(Command.Head head) {
    if (!in.accept("WHERE")) {
      return new Condition(List.of(), List.of());
    }
    in.refuse("WHERE CURRENT OF", "CURRENT", "OF");
    List<Token> tokens =
        withoutSchema(
            in.until(() -> in.peek().isAny(Set.of("ORDER", "LIMIT", "GROUP", "UNION"))), head);
    return new Condition(tokens, Parser.equalities(new Tokens(tokens)));
  }

  /**
   * The planner knows the table that is written by its alias alone, so {@code main.t.a} becomes
   * {@code t.a}.
   */
  private static List<Token> withoutSchema(List<Token> expression, Command.Head head) {
    List<Token> tokens = new ArrayList<>(expression.size());
    for (Tokens in = new Tokens(expression); !in.atEnd(); ) {
      if (atOwnSchema(in, head)) {
        in.rewind(in.position() + 2);
      }
      tokens.add(in.next());
    }
    return tokens;
  }

  private static boolean atOwnSchema(Tokens in, Command.Head head) {
    String schema = head.table().schemaName();
    return schema != null
        && in.peek(1).is(".")
        && in.peek(3).is(".")
        && !Names.same(schema, head.alias().text())
        && Names.same(in.peek().text(), schema)
        && Names.same(in.peek(2).text(), head.alias().text());
  }
}
