package dev.nomt4j.overlay.internal.layer;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Keys and cells for the models, in hex: such strings sort as their bytes do, and can be read. */
public final class HexChanges {
  /** What a model has in place of a cell for a key that was deleted. */
  public static final String DELETED = "deleted";

  private static final String[] LETTERS = {"00", "01", "7f", "80", "ff"};

  private HexChanges() {}

  /** Short tails of few and extreme bytes, so that keys repeat and are prefixes of each other. */
  public static List<String> keys(Random random, int sharedBytes, int count) {
    List<String> keys = new ArrayList<>();
    while (keys.size() < count) {
      StringBuilder key = new StringBuilder("80".repeat(sharedBytes));
      for (int left = random.nextInt(10); left > 0; left--) {
        key.append(LETTERS[random.nextInt(LETTERS.length)]);
      }
      keys.add(key.toString());
    }
    return keys;
  }

  public static String cell(Random random, int length) {
    byte[] cell = new byte[length];
    random.nextBytes(cell);
    return hex(cell);
  }

  /** Returns a delete, a short cell, or one just around the length at which blobs begin. */
  public static String anyCell(Random random) {
    return switch (random.nextInt(5)) {
      case 0 -> DELETED;
      case 1 -> cell(random, Blobs.LOWEST_MIN_BYTES - 1 + random.nextInt(4));
      default -> cell(random, random.nextInt(40));
    };
  }

  public static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** Returns a run's keys and cells, in the order that it has them. */
  public static List<Map.Entry<String, String>> entries(SortedRun run) {
    List<Map.Entry<String, String>> entries = new ArrayList<>();
    for (int i = 0; i < run.changes().size(); i++) {
      String cell = run.value(i) == null ? DELETED : hex(run.copyOfCell(i));
      entries.add(Map.entry(hex(run.changes().key(i)), cell));
    }
    return entries;
  }

  /** Returns null for {@link #DELETED}. */
  public static byte[] bytes(String hex) {
    return hex.equals(DELETED) ? null : HexFormat.of().parseHex(hex);
  }

  public static String hex(byte[] bytes) {
    return bytes == null ? DELETED : HexFormat.of().formatHex(bytes);
  }
}
