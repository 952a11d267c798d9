package dev.nomt4j.sql.internal.plan.window;

import java.util.List;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/** The functions of a row's place in its partition. They have no frame. */
final class Ranking {
  private Ranking() {}

  /** Returns the function of a kind, or null if it is not one of these. */
  static @Nullable WindowFunction of(SqlKind kind, List<Integer> arguments) {
    return switch (kind) {
      case ROW_NUMBER -> (rows, memory) -> row -> row + 1L;
      case RANK -> (rows, memory) -> row -> rows.firstPeer(row) + 1L;
      case DENSE_RANK -> (rows, memory) -> row -> rows.group(row) + 1L;
      case PERCENT_RANK ->
          (rows, memory) -> row -> (double) rows.firstPeer(row) / Math.max(1, rows.size() - 1);
      case CUME_DIST -> (rows, memory) -> row -> (double) rows.pastPeers(row) / rows.size();
      case NTILE -> (rows, memory) -> row -> tile(rows, row, arguments.get(0));
      default -> null;
    };
  }

  /** The first tiles have one row more than the others. */
  private static @Nullable Object tile(Partition partition, int row, int field) {
    Object given = partition.value(row, field);
    if (given == null) {
      return null;
    }
    long tiles = Partition.positive(given, "the argument of NTILE");
    long small = partition.size() / tiles;
    long large = partition.size() % tiles;
    return 1 + (row < large * (small + 1) ? row / (small + 1) : (row - large) / small);
  }
}
