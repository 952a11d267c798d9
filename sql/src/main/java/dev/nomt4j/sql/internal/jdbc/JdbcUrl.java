package dev.nomt4j.sql.internal.jdbc;

import dev.nomt4j.Options;
import dev.nomt4j.sql.internal.engine.ClientSettings;
import dev.nomt4j.sql.internal.store.KeyLayout;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.trie.Scheme;
import java.util.HexFormat;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A URL, taken apart. Its properties take the place of those given beside it.
 *
 * @param location a directory, or {@code mem:} and a name
 */
public record JdbcUrl(String location, Properties properties) {
  public static final String PREFIX = "jdbc:nomt:";
  public static final List<String> PROPERTIES =
      Stream.concat(
              ClientSettings.NAMES.stream(),
              Stream.of(
                  "keyPrefix",
                  "scheme",
                  "history",
                  "memoryBudget",
                  "syncCommits",
                  "createIfMissing"))
          .toList();

  public static JdbcUrl parse(String url, Properties given) {
    int query = url.indexOf('?');
    if (!url.startsWith(PREFIX) || url.length() == PREFIX.length() || query == PREFIX.length()) {
      throw SqlState.CANNOT_CONNECT.failure(
          "a URL is " + PREFIX + "DIRECTORY or " + PREFIX + "mem:NAME, not " + url);
    }
    Properties properties = new Properties();
    for (String name : PROPERTIES) {
      Object value = given.containsKey(name) ? given.get(name) : given.getProperty(name);
      if (value != null) {
        properties.setProperty(name, value.toString());
      }
    }
    for (String pair : query < 0 ? new String[0] : url.substring(query + 1).split("&", -1)) {
      String[] parts = pair.split("=", 2);
      if (parts.length < 2 || !PROPERTIES.contains(parts[0])) {
        throw SqlState.CANNOT_CONNECT.failure(
            "expected name=value with one of the names " + PROPERTIES + ", but found " + pair);
      }
      properties.setProperty(parts[0], parts[1]);
    }
    properties.setProperty("url", url);
    JdbcUrl address =
        new JdbcUrl(url.substring(PREFIX.length(), query < 0 ? url.length() : query), properties);
    // Whatever is wrong is found before a store is created.
    ClientSettings.of(properties);
    address.keyPrefix();
    return address;
  }

  boolean inMemory() {
    return location.startsWith("mem:");
  }

  boolean readOnly() {
    return ClientSettings.flag(properties, "readOnly", false);
  }

  public byte[] keyPrefix() {
    String hex = properties.getProperty("keyPrefix", "").replaceFirst("^0[xX]", "");
    if (!Values.isHex(hex) || hex.length() > 2 * KeyLayout.MAX_PREFIX_BYTES) {
      throw SqlState.CANNOT_CONNECT.failure(
          "the property keyPrefix is up to "
              + KeyLayout.MAX_PREFIX_BYTES
              + " bytes in hex, not "
              + hex);
    }
    return HexFormat.of().parseHex(hex);
  }

  @Nullable Scheme scheme() {
    String name = properties.getProperty("scheme");
    return name == null
        ? null
        : Stream.of(Scheme.values())
            .filter(scheme -> scheme.toString().equalsIgnoreCase(name))
            .findFirst()
            .orElseThrow(
                () ->
                    SqlState.CANNOT_CONNECT.failure(
                        "the property scheme is one of "
                            + List.of(Scheme.values())
                            + ", not "
                            + name));
  }

  Options options() {
    Options options =
        Options.defaults()
            .readOnly(readOnly() && !inMemory())
            .syncCommits(ClientSettings.flag(properties, "syncCommits", true))
            .createIfMissing(ClientSettings.flag(properties, "createIfMissing", true));
    Scheme scheme = scheme();
    boolean archive = "all".equalsIgnoreCase(properties.getProperty("history"));
    long history = archive ? -1 : ClientSettings.number(properties, "history", -1);
    long budget = ClientSettings.number(properties, "memoryBudget", -1);
    options = scheme == null ? options : options.scheme(scheme);
    options = archive ? options.archive() : options;
    options = history < 0 ? options : options.history((int) Math.min(history, Integer.MAX_VALUE));
    return budget < 0 ? options : options.memoryBudget(budget);
  }
}
