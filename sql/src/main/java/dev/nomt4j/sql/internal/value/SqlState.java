package dev.nomt4j.sql.internal.value;

import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransactionRollbackException;
import org.jspecify.annotations.Nullable;

/** The SQLSTATEs that the driver reports. */
public enum SqlState {
  WRONG_PARAMETERS("07001"),
  NOT_A_QUERY("07005"),
  IS_A_QUERY("07003"),
  BAD_INDEX("07009"),
  CANNOT_CONNECT("08001"),
  CONNECTION_CLOSED("08003"),
  OUTCOME_UNKNOWN("08007"),
  NOT_SUPPORTED("0A000"),
  CARDINALITY("21000"),
  BAD_DATA("22000"),
  TOO_LONG("22001"),
  OUT_OF_RANGE("22003"),
  SEQUENCE_EXHAUSTED("2200H"),
  BAD_DATETIME("22007"),
  DATETIME_OVERFLOW("22008"),
  DIVISION_BY_ZERO("22012"),
  BAD_CAST("22018"),
  BAD_CHARACTER("22021"),
  BAD_ARGUMENT("22023"),
  RESTRICT("23001"),
  NOT_NULL("23502"),
  FOREIGN_KEY("23503"),
  UNIQUE("23505"),
  CHECK("23514"),
  BAD_CURSOR("24000"),
  BAD_TRANSACTION_STATE("25000"),
  ACTIVE_TRANSACTION("25001"),
  READ_ONLY("25006"),
  DEPENDENT_OBJECTS("2BP01"),
  EXTERNAL("38000"),
  NO_SUCH_SAVEPOINT("3B001"),
  CONFLICT("40001"),
  INVALID("42000"),
  SYNTAX("42601"),
  TABLE_EXISTS("42S01"),
  NO_SUCH_TABLE("42S02"),
  INDEX_EXISTS("42S11"),
  NO_SUCH_INDEX("42S12"),
  COLUMN_EXISTS("42S21"),
  NO_SUCH_COLUMN("42S22"),
  LIMIT("54000"),
  TOO_COMPLEX("54001"),
  NOT_READY("55000"),
  CANCELLED("57014"),
  STORE("58030"),
  NULL_ARGUMENT("HY009"),
  CLOSED("HY010"),
  TIMEOUT("HYT00"),
  INTERNAL("XX000"),
  DAMAGED("XX001");

  private final String code;

  SqlState(String code) {
    this.code = code;
  }

  public String code() {
    return code;
  }

  public SqlFailure failure(String reason) {
    return new SqlFailure(this, reason, null);
  }

  public SqlFailure failure(String reason, @Nullable Throwable cause) {
    return new SqlFailure(this, reason, cause);
  }

  public SQLException exception(String reason) {
    return exception(reason, null);
  }

  /** Returns the subclass that JDBC assigns to this state's class. */
  SQLException exception(String message, @Nullable Throwable cause) {
    return switch (code.substring(0, 2)) {
      case "08" -> new SQLNonTransientConnectionException(message, code, cause);
      case "0A" -> new SQLFeatureNotSupportedException(message, code, cause);
      case "22" -> new SQLDataException(message, code, cause);
      case "23" -> new SQLIntegrityConstraintViolationException(message, code, cause);
      case "40" -> new SQLTransactionRollbackException(message, code, cause);
      case "42" -> new SQLSyntaxErrorException(message, code, cause);
      default ->
          this == TIMEOUT
              ? new SQLTimeoutException(message, code, cause)
              : new SQLException(message, code, cause);
    };
  }
}
