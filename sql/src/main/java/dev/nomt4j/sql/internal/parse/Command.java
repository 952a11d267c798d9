package dev.nomt4j.sql.internal.parse;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A parsed statement. Names are tokens, so that an error can point at them. */
public sealed interface Command
    permits Command.Query, Command.Write, Command.Explain, Command.Control, Ddl {
  /**
   * A query.
   *
   * @param lookup the same query, if it only picks columns of one table by equalities
   */
  record Query(List<Token> tokens, @Nullable Lookup lookup) implements Command {}

  /** {@code SELECT columns FROM table WHERE equalities}. No columns stands for the star. */
  record Lookup(TableName table, List<Token> columns, List<Equality> equalities) {}

  record Equality(Token column, Expression.Constant value) {}

  /**
   * A WHERE clause, with no tokens if there is none.
   *
   * @param equalities the same condition, if it is a conjunction of these; otherwise empty
   */
  record Condition(List<Token> tokens, List<Equality> equalities) {}

  record Assignment(Token column, Expression value) {}

  /**
   * What every write has. A list is empty where its clause is missing.
   *
   * @param alias the table's name, if it has no other
   * @param with the WITH before the write, from that word on
   */
  record Head(TableName table, Token alias, List<Token> with, List<Output> returning) {}

  /** An item of RETURNING. The expression may be a star. */
  record Output(List<Token> expression, @Nullable Token alias) {}

  /** INSERT, UPDATE or DELETE. */
  sealed interface Write extends Command {
    Head head();
  }

  /** Has either rows or a query. No columns stands for all, in order. */
  record Insert(
      Head head,
      List<Token> columns,
      List<List<Expression>> rows,
      List<Token> query,
      @Nullable OnConflict onConflict)
      implements Write {}

  /** No assignments stands for DO NOTHING. With no target and no constraint, any key counts. */
  record OnConflict(
      List<Token> target,
      @Nullable Token constraint,
      List<Assignment> assignments,
      List<Token> where) {}

  /** An UPDATE or, with no assignments, a DELETE. The other tables are those of FROM or USING. */
  record Change(Head head, List<Assignment> assignments, List<Token> others, Condition where)
      implements Write {}

  record Explain(Command command) implements Command {}

  /** A statement about the transaction. The savepoint is empty where the action takes none. */
  record Control(Action action, String savepoint, Modes modes) implements Command {
    public Control(Action action, String savepoint) {
      this(action, savepoint, new Modes(null, null));
    }

    /** What BEGIN or SET TRANSACTION asks for. Null leaves a mode as it is. */
    public record Modes(@Nullable Boolean serializable, @Nullable Boolean readOnly) {}

    public enum Action {
      BEGIN,
      SET,
      COMMIT,
      ROLLBACK,
      SAVEPOINT,
      RELEASE,
      ROLLBACK_TO
    }
  }
}
