package dev.nomt4j.abci.sql;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.nomt4j.abci.Genesis;
import dev.nomt4j.abci.Refusal;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the {@code app_state} of a SQL chain, and writes the state that it stands for. */
final class SqlGenesis {
  private static final long DEFAULT_MAX_WORK = 1_000_000;

  /** Keeps the sum of a mempool's gas far from overflow. */
  private static final long HIGHEST_MAX_WORK = 1L << 40;

  private static final List<String> FIELDS = List.of("admins", "writers", "max_work", "sql");
  private static final Pattern PUBLIC_KEY = Pattern.compile("(?:0x)?(\\p{XDigit}{64})");

  private SqlGenesis() {}

  static void write(Genesis genesis, Connection connection) throws Refusal, SQLException {
    JsonNode state = parse(genesis.appState());
    JsonNode maxWork = state.path("max_work");
    if (!maxWork.isMissingNode()
        && !(maxWork.isIntegralNumber()
            && maxWork.canConvertToLong()
            && maxWork.asLong() >= ChainScript.WORK_PER_STATEMENT
            && maxWork.asLong() <= HIGHEST_MAX_WORK)) {
      throw new Refusal("max_work is a whole number from 100 to 2^40, not " + maxWork);
    }
    Map<String, String> roles = new TreeMap<>();
    keys(state, "writers").forEach(key -> roles.put(key, ChainTables.WRITER));
    keys(state, "admins").forEach(key -> roles.put(key, ChainTables.ADMIN));
    if (!roles.containsValue(ChainTables.ADMIN)) {
      throw new Refusal("app_state needs an admin, as in {\"admins\": [\"0xPUBLIC_KEY\"]}");
    }

    ChainTables tables = new ChainTables(connection);
    tables.create(genesis.chainId(), maxWork.asLong(DEFAULT_MAX_WORK));
    for (Map.Entry<String, String> role : roles.entrySet()) {
      tables.admit(HexFormat.of().parseHex(role.getKey()), role.getValue());
    }
    if (state.has("sql")) {
      if (!state.get("sql").isTextual()) {
        throw new Refusal("sql is a script, as one string");
      }
      ChainScript.parse(state.get("sql").asText(), List.of()).run(connection, Long.MAX_VALUE);
    }
  }

  private static JsonNode parse(String json) throws Refusal {
    JsonNode state;
    try {
      state = new ObjectMapper().readTree(json);
    } catch (JsonProcessingException e) {
      throw new Refusal("app_state is not JSON: " + e.getOriginalMessage());
    }
    for (Map.Entry<String, JsonNode> field : state.properties()) {
      if (!FIELDS.contains(field.getKey())) {
        throw new Refusal("app_state may have " + FIELDS + ", but not " + field.getKey());
      }
    }
    return state;
  }

  private static List<String> keys(JsonNode state, String field) throws Refusal {
    if (state.has(field) && !state.get(field).isArray()) {
      throw new Refusal(field + " is a list of public keys");
    }
    List<String> keys = new ArrayList<>();
    for (JsonNode key : state.path(field)) {
      Matcher hex = PUBLIC_KEY.matcher(key.asText());
      if (!hex.matches()) {
        throw new Refusal("a public key is 64 hex digits, and " + field + " has " + key);
      }
      keys.add(hex.group(1).toLowerCase(Locale.ROOT));
    }
    return keys;
  }
}
