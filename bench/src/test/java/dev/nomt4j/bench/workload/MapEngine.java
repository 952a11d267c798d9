package dev.nomt4j.bench.workload;

import dev.nomt4j.bench.engine.ChainEngine;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The simplest store, in hex, which counts what is asked of it. */
final class MapEngine implements ChainEngine {
  private static final HexFormat HEX = HexFormat.of();

  final Map<String, String> state = new HashMap<>();
  int reads;
  int absentReads;
  int writes;
  int creations;
  int deletions;
  int reverted;

  private final Map<String, @Nullable String> before = new HashMap<>();

  @Override
  public byte @Nullable [] get(byte[] key) {
    String value = state.get(HEX.formatHex(key));
    reads++;
    absentReads += value == null ? 1 : 0;
    return value == null ? null : HEX.parseHex(value);
  }

  @Override
  public void put(byte[] key, byte[] value) {
    creations += state.put(written(key), HEX.formatHex(value)) == null ? 1 : 0;
  }

  @Override
  public void delete(byte[] key) {
    deletions += state.remove(written(key)) == null ? 0 : 1;
  }

  private String written(byte[] key) {
    String hex = HEX.formatHex(key);
    if (!before.containsKey(hex)) {
      before.put(hex, state.get(hex));
    }
    writes++;
    return hex;
  }

  @Override
  public void prefetch(List<byte[]> keys) {}

  @Override
  public void beginTransaction() {
    before.clear();
  }

  @Override
  public void endTransaction(boolean reverts) {
    if (reverts) {
      reverted++;
      before.forEach((key, value) -> state.compute(key, (same, now) -> value));
    }
  }

  @Override
  public void commit() {}

  @Override
  public void settle() {}

  @Override
  public void close() {}
}
