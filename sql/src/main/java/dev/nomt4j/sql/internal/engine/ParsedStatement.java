package dev.nomt4j.sql.internal.engine;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Command;
import dev.nomt4j.sql.internal.parse.Parser;
import dev.nomt4j.sql.internal.parse.TableName;
import dev.nomt4j.sql.internal.parse.Token;
import dev.nomt4j.sql.internal.query.QueryStatement;
import dev.nomt4j.sql.internal.query.ResultColumn;
import dev.nomt4j.sql.internal.query.Rows;
import dev.nomt4j.sql.internal.query.Select;
import dev.nomt4j.sql.internal.query.StatementContext;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.write.Modification;
import dev.nomt4j.sql.internal.write.WriteBatch;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A parsed statement, and what has been worked out for running it. One thread uses it at a time.
 */
public final class ParsedStatement {
  private final Parser.Parsed parsed;
  private final @Nullable QueryStatement query;
  private final @Nullable Token draw;
  private @Nullable Catalog boundTo;
  private @Nullable Modification modification;

  public ParsedStatement(String sql) {
    this.parsed = Parser.parse(sql);
    this.draw =
        parsed.command() instanceof Command.Query command
            ? Select.firstDraw(command.tokens())
            : null;
    this.query = subject() instanceof Command.Query command ? new QueryStatement(command) : null;
  }

  Command command() {
    return parsed.command();
  }

  private Command subject() {
    return parsed.command() instanceof Command.Explain explain
        ? explain.command()
        : parsed.command();
  }

  public int parameterCount() {
    return parsed.parameters();
  }

  /** Returns whether the statement only reads. */
  boolean isQuery() {
    return (parsed.command() instanceof Command.Query && draw == null)
        || parsed.command() instanceof Command.Explain;
  }

  public boolean givesRows() {
    return isQuery()
        || draw != null
        || (parsed.command() instanceof Command.Write write && !write.head().returning().isEmpty());
  }

  /** Returns whether what the statement reads must still hold when its transaction commits. */
  boolean locks() {
    return parsed.locks();
  }

  /** Returns whether the statement is a transaction of its own, even while another is open. */
  boolean commitsAlone() {
    return draw != null && Names.same(draw.text(), "NOMT_RESERVE");
  }

  public boolean isWrite() {
    return parsed.command() instanceof Command.Write;
  }

  /** Returns the table that the statement writes, if it is an INSERT, UPDATE or DELETE. */
  public @Nullable TableName target() {
    return parsed.command() instanceof Command.Write write ? write.head().table() : null;
  }

  private Modification modification(Catalog catalog) {
    if (modification == null || boundTo != catalog) {
      modification = Modification.of(subject(), catalog);
      boundTo = catalog;
    }
    return modification;
  }

  Modification.Outcome write(WriteBatch batch, List<@Nullable Object[]> parameterSets) {
    return modification(batch.txState().catalog()).run(batch, parameterSets);
  }

  Rows read(StatementContext context, TransactionState txState, @Nullable Object[] parameters) {
    if (query != null && parsed.command() instanceof Command.Query) {
      return query.run(context, txState, parameters);
    }
    String plan =
        query != null
            ? query.explain(context, txState, parameters)
            : modification(txState.catalog()).explain(context, txState, parameters);
    return new Rows(
        List.of(ResultColumn.of("PLAN", ColumnTypes.TEXT)),
        Collections.<@Nullable Object[]>singleton(new Object[] {plan}).iterator(),
        false);
  }

  List<ResultColumn> describe(
      StatementContext context, TransactionState txState, @Nullable Object[] parameters) {
    if (!isQuery()) {
      return modification(txState.catalog()).columns(context, txState, parameters);
    }
    return query != null && parsed.command() instanceof Command.Query
        ? query.describe(context, txState, parameters)
        : read(context, txState, parameters).columns();
  }
}
