package dev.nomt4j.abci.sql;

import dev.nomt4j.abci.Refusal;
import dev.nomt4j.sql.MeteredStatement;
import dev.nomt4j.sql.internal.parse.Script;
import dev.nomt4j.sql.internal.parse.StatementOutline;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Statements that every node can run alike, and that leave the chain's own tables whole. */
final class ChainScript {
  /** The driver does not charge for parsing and planning. */
  static final long WORK_PER_STATEMENT = 100;

  /** It does what ALTER SEQUENCE does with RESTART, so it counts as a change of the schema. */
  private static final String SETVAL = "setval";

  private record Part(Script.Piece piece, boolean isDdl, List<@Nullable Object> parameters) {}

  private final List<Part> parts = new ArrayList<>();
  private boolean changesSchema;
  private boolean namesKeys;

  private ChainScript() {}

  /** Cuts a script into statements, and shares the parameters out among them. */
  static ChainScript parse(String text, List<@Nullable Object> parameters) throws Refusal {
    ChainScript script = new ChainScript();
    Script pieces = new Script(new StringReader(text));
    int taken = 0;
    for (Script.Piece piece = next(pieces); piece != null; piece = next(pieces)) {
      StatementOutline outline = script.admit(piece);
      int from = Math.min(taken, parameters.size());
      taken += outline.parameters();
      script.parts.add(
          new Part(
              piece,
              outline.kind() == StatementOutline.Kind.SCHEMA,
              parameters.subList(from, Math.min(taken, parameters.size()))));
    }
    if (script.parts.isEmpty()) {
      throw new Refusal(SqlCodes.MALFORMED, "the script has no statement");
    } else if (taken != parameters.size()) {
      throw new Refusal(
          SqlCodes.MALFORMED,
          "the script takes " + taken + " parameters, and has " + parameters.size());
    }
    return script;
  }

  private static Script.@Nullable Piece next(Script pieces) throws Refusal {
    try {
      return pieces.next();
    } catch (SQLException e) {
      throw SqlCodes.refusal(e, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private StatementOutline admit(Script.Piece piece) throws Refusal {
    StatementOutline outline;
    try {
      outline = StatementOutline.of(piece.sql());
    } catch (SQLException e) {
      throw SqlCodes.refusal(e, piece.describe(e));
    }
    if (outline.kind() == StatementOutline.Kind.NOTHING) {
      throw forbidden(
          piece, "a script only writes, and is one transaction: it has no query, BEGIN or COMMIT");
    }
    changesSchema |= outline.kind() == StatementOutline.Kind.SCHEMA;
    // No view or foreign key can name these tables either, so there is no other way to them.
    for (String name : outline.names()) {
      changesSchema |= name.equalsIgnoreCase(SETVAL);
      if (outline.kind() == StatementOutline.Kind.ROWS && name.equalsIgnoreCase(ChainTables.KEYS)) {
        namesKeys = true;
      } else if (ChainTables.isReserved(name)) {
        throw forbidden(piece, "the name " + name + " is reserved for the chain");
      }
    }
    return outline;
  }

  private static Refusal forbidden(Script.Piece piece, String reason) {
    return new Refusal(SqlCodes.FORBIDDEN, place(piece) + reason);
  }

  private static String place(Script.Piece piece) {
    return "line " + piece.line() + ", column " + piece.column() + ": ";
  }

  boolean needsAdmin() {
    return changesSchema || namesKeys;
  }

  /** Runs the statements in the connection's transaction, which the caller ends. */
  void run(Connection connection, long maxWork) throws Refusal, SQLException {
    long left = maxWork;
    for (Part part : parts) {
      left -= WORK_PER_STATEMENT;
      if (left < 0) {
        throw new Refusal(
            SqlCodes.SQL_FAILED,
            place(part.piece()) + "the script needs more work than its maxWork of " + maxWork);
      }
      left -= run(connection, part, left);
      if (part.isDdl()) {
        requireAllUnderTheRoot(connection, part.piece());
      }
    }
    if (namesKeys) {
      new ChainTables(connection).checkKeys();
    }
  }

  private static long run(Connection connection, Part part, long maxWork) throws Refusal {
    try (PreparedStatement statement = connection.prepareStatement(part.piece().sql())) {
      for (int i = 0; i < part.parameters().size(); i++) {
        statement.setObject(i + 1, part.parameters().get(i));
      }
      MeteredStatement meter = statement.unwrap(MeteredStatement.class);
      meter.setMaxWork(maxWork);
      statement.execute();
      return meter.getWork();
    } catch (SQLException e) {
      throw SqlCodes.refusal(e, part.piece().describe(e));
    }
  }

  /** State sync brings no private table, and one in memory would keep a losing proposal's rows. */
  private static void requireAllUnderTheRoot(Connection connection, Script.Piece piece)
      throws Refusal, SQLException {
    for (String schema : List.of("local", "memory")) {
      try (ResultSet tables = connection.getMetaData().getTables(null, schema, "%", null)) {
        if (tables.next()) {
          throw forbidden(piece, "a chain's tables are all under the root, and none is " + schema);
        }
      }
    }
  }
}
