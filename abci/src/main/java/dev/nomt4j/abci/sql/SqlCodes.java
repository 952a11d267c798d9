package dev.nomt4j.abci.sql;

import dev.nomt4j.abci.Refusal;
import dev.nomt4j.allocator.StoreException;
import java.sql.SQLException;
import java.util.Set;

/** The codes of the SQL application's refusals, and what is no refusal but a node's failure. */
final class SqlCodes {
  static final int MALFORMED = 1;
  static final int BAD_SIGNATURE = 2;
  static final int OTHER_CHAIN = 3;
  static final int STRANGER = 4;
  static final int BAD_NONCE = 5;
  static final int FORBIDDEN = 6;
  static final int SQL_FAILED = 7;

  /**
   * The classes of SQLSTATE that a statement and a state decide alone: parameters, features,
   * cardinality, data, constraints, dependent objects, syntax, limits, and a sequence that the
   * transaction has taken no value from.
   */
  private static final Set<String> DETERMINISTIC =
      Set.of("07", "0A", "21", "22", "23", "2B", "42", "54", "55");

  private SqlCodes() {}

  /** Returns the refusal for a failure that every node has, and throws for any other. */
  static Refusal refusal(SQLException failure, String reason) {
    String state = String.valueOf(failure.getSQLState());
    if (!DETERMINISTIC.contains(state.substring(0, 2)) || isOfThisNode(failure)) {
      throw fatal(failure);
    }
    return new Refusal(SQL_FAILED, reason + " (SQLSTATE " + state + ")");
  }

  /** Tells whether the disk or the heap is the cause. */
  static boolean isOfThisNode(SQLException failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof StoreException || cause instanceof OutOfMemoryError) {
        return true;
      }
    }
    return false;
  }

  static IllegalStateException fatal(SQLException failure) {
    return new IllegalStateException(
        "SQL failed with " + failure.getSQLState() + ": " + failure.getMessage(), failure);
  }
}
