package dev.nomt4j.sql.internal.engine;

import dev.nomt4j.sql.internal.store.TableStores;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.List;
import java.util.Properties;

/**
 * The properties of one connection.
 *
 * @param defaultSchema where CREATE TABLE puts a table when it is not told
 * @param spillBytes how much heap a table's pending rows take before they move to a temporary store
 * @param maxWork the units that a statement may use
 * @param maxMemoryBytes what a statement may hold, or {@link WorkMeter#NO_LIMIT} for a share of the
 *     heap
 */
public record ClientSettings(
    String defaultSchema,
    boolean deterministic,
    boolean direct,
    boolean readOnly,
    long spillBytes,
    long maxWork,
    long maxMemoryBytes) {
  public static final List<String> NAMES =
      List.of(
          "module", "deterministic", "direct", "readOnly", "spillBytes", "maxWork", "maxMemory");

  public static ClientSettings of(Properties properties) {
    return new ClientSettings(
        TableStores.schemaOf(properties.getProperty("module", "nomt")),
        flag(properties, "deterministic", true),
        flag(properties, "direct", true),
        flag(properties, "readOnly", false),
        number(properties, "spillBytes", Runtime.getRuntime().maxMemory() / 8),
        number(properties, "maxWork", WorkMeter.NO_LIMIT),
        number(properties, "maxMemory", WorkMeter.NO_LIMIT));
  }

  public static boolean flag(Properties properties, String name, boolean otherwise) {
    String value = properties.getProperty(name, String.valueOf(otherwise));
    if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
      throw SqlState.CANNOT_CONNECT.failure(
          "the property " + name + " is true or false, not " + value);
    }
    return Boolean.parseBoolean(value);
  }

  public static long number(Properties properties, String name, long otherwise) {
    String value = properties.getProperty(name);
    if (value != null && !value.matches("[0-9]{1,18}")) {
      throw SqlState.CANNOT_CONNECT.failure(
          "the property " + name + " is a whole number, not " + value);
    }
    return value == null ? otherwise : Long.parseLong(value);
  }
}
