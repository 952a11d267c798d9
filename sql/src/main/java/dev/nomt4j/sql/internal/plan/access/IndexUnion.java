package dev.nomt4j.sql.internal.plan.access;

import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.isolation.TableReader;
import dev.nomt4j.sql.internal.plan.analyze.Statistics;
import dev.nomt4j.sql.internal.value.Keys;
import dev.nomt4j.sql.internal.work.ValueSizes;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/**
 * Reads each branch of an OR through a key of its own, in place of a scan of the whole table. It
 * gives the rows in key order, as that scan would, so it changes no result.
 */
record IndexUnion(List<AccessPath> branches) {
  private static final int MAX_BRANCHES = 64;

  /**
   * The rows are held to be sorted. If they turn out to be more than this, the table is scanned
   * after all.
   */
  private static final long MAX_BYTES = 16 << 20;

  /**
   * Returns null unless some condition is an OR whose branches all have a key, and match few rows.
   */
  static @Nullable IndexUnion of(TableDef table, List<RexNode> conjuncts, Statistics statistics) {
    for (RexNode conjunct : conjuncts) {
      List<RexNode> choices = RelOptUtil.disjunctions(conjunct);
      if (choices.size() > 1 && choices.size() <= MAX_BRANCHES) {
        List<AccessPath> branches =
            choices.stream()
                .map(
                    choice ->
                        AccessPath.choose(
                            table,
                            RelOptUtil.conjunctions(choice),
                            List.of(),
                            Double.POSITIVE_INFINITY,
                            statistics))
                .takeWhile(branch -> !branch.bounds().isEmpty())
                .toList();
        if (branches.size() == choices.size()
            && branches.stream().mapToDouble(branch -> branch.plan().cost()).sum()
                < statistics.rows(table)) {
          return new IndexUnion(branches);
        }
      }
    }
    return null;
  }

  Stream<RexNode> values() {
    return branches.stream().flatMap(AccessPath::values);
  }

  List<String> keyNames() {
    return branches.stream().map(branch -> branch.index().name()).distinct().toList();
  }

  /**
   * Returns the rows by primary key, or null if they are too many. The caller charges for those
   * that it takes.
   */
  @Nullable NavigableMap<byte[], Tuple> read(
      TableReader table, Function<RexNode, @Nullable Object> values, WorkMeter work) {
    NavigableMap<byte[], Tuple> rows = new TreeMap<>(Keys.ORDER);
    long bytes = 0;
    for (AccessPath branch : branches) {
      for (Iterator<Tuple> found = branch.read(table, true, values, work); found.hasNext(); ) {
        Tuple row = found.next();
        work.charge(1);
        bytes += rows.put(row.encodedKey(), row) == null ? ValueSizes.footprint(row.values()) : 0;
        if (bytes > MAX_BYTES) {
          return null;
        }
      }
    }
    return rows;
  }
}
