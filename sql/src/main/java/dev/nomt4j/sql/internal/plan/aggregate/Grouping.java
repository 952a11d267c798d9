package dev.nomt4j.sql.internal.plan.aggregate;

import dev.nomt4j.sql.internal.plan.operator.HashKey;
import dev.nomt4j.sql.internal.plan.operator.Operator;
import dev.nomt4j.sql.internal.plan.operator.PlanExecution;
import dev.nomt4j.sql.internal.plan.operator.RowCursor;
import dev.nomt4j.sql.internal.plan.operator.RowOrder;
import dev.nomt4j.sql.internal.plan.operator.RowSizes;
import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.internal.work.Reservation;
import dev.nomt4j.sql.internal.work.ValueSizes;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.ImmutableIntList;
import org.jspecify.annotations.Nullable;

/**
 * GROUP BY and DISTINCT. Each grouping set gives its groups in turn, sorted by their keys. A set
 * with no keys has one group, even of no rows.
 */
public final class Grouping implements Operator {
  /** What an accumulator is taken to hold, besides what it reserves itself. */
  private static final int ACCUMULATOR_BYTES = 3 * ValueSizes.OBJECT_BYTES;

  private final Operator input;
  private final int keyCount;
  private final List<GroupingSet> sets;

  /**
   * The keys of some groups.
   *
   * @param fields where they are in the input
   * @param places where they go in the output
   */
  private record GroupingSet(
      ImmutableIntList fields, ImmutableIntList places, List<Aggregation> calls) {}

  private record Group(HashKey key, List<Accumulator> accumulators) {}

  public Grouping(Operator input, Aggregate aggregate) {
    ImmutableBitSet keys = aggregate.getGroupSet();
    this.input = input;
    this.keyCount = keys.cardinality();
    this.sets =
        aggregate.getGroupSets().stream()
            .map(
                set ->
                    new GroupingSet(
                        ImmutableIntList.copyOf(set),
                        ImmutableIntList.copyOf(set.asList().stream().map(keys::indexOf).toList()),
                        aggregate.getAggCallList().stream()
                            .map(call -> inSet(aggregate, call, set))
                            .toList()))
            .toList();
  }

  private static Aggregation inSet(Aggregate aggregate, AggregateCall call, ImmutableBitSet set) {
    if (call.getAggregation().getKind() != SqlKind.GROUPING) {
      return Aggregations.ofGroup(aggregate, call);
    }
    long absent = 0;
    for (int argument : call.getArgList()) {
      absent = absent << 1 | (set.get(argument) ? 0 : 1);
    }
    return Aggregation.constant(absent);
  }

  @Override
  public RowCursor open(PlanExecution run) {
    Reservation memory = run.work().reserve();
    List<Groups> tables = new ArrayList<>(sets.size());
    sets.forEach(set -> tables.add(new Groups(set, run.work(), memory)));
    try (RowCursor rows = run.read(input)) {
      for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
        tables.get(0).add(row);
        for (int i = 1; i < tables.size(); i++) {
          run.work().row(RowSizes.sum(row));
          tables.get(i).add(row);
        }
      }
    }
    return RowCursor.of(
            Cursors.<Groups, @Nullable Object[]>flatMap(tables.iterator(), Groups::rows))
        .closing(memory::close);
  }

  /** The groups of one set in one run. */
  private final class Groups {
    private final GroupingSet set;
    private final int[] fields;
    private final WorkMeter work;
    private final Reservation memory;
    private final Map<HashKey, Group> byKey = new HashMap<>();
    private final List<Group> all = new ArrayList<>();

    Groups(GroupingSet set, WorkMeter work, Reservation memory) {
      this.set = set;
      this.fields = set.fields.toIntArray();
      this.work = work;
      this.memory = memory;
      if (fields.length == 0) {
        start(new HashKey(new Object[0]));
      }
    }

    private Group start(HashKey key) {
      memory.add(RowSizes.keyFootprint(key.values()) + (1L + set.calls.size()) * ACCUMULATOR_BYTES);
      List<Accumulator> accumulators = new ArrayList<>(set.calls.size());
      set.calls.forEach(call -> accumulators.add(call.start(work, memory)));
      Group group = new Group(key, accumulators);
      all.add(group);
      return group;
    }

    void add(@Nullable Object[] row) {
      Group group =
          fields.length == 0
              ? all.get(0)
              : byKey.computeIfAbsent(HashKey.of(row, fields), this::start);
      for (int i = 0; i < set.calls.size(); i++) {
        if (set.calls.get(i).takes(row)) {
          group.accumulators.get(i).add(row);
        }
      }
    }

    Iterator<@Nullable Object[]> rows() {
      RowOrder.sort(all, Comparator.comparing(Group::key), work);
      return Cursors.<Group, @Nullable Object[]>map(all.iterator(), this::row);
    }

    private @Nullable Object[] row(Group group) {
      work.nextRow();
      @Nullable Object[] row = new Object[keyCount + set.calls.size()];
      for (int i = 0; i < fields.length; i++) {
        row[set.places.getInt(i)] = group.key.values()[i];
      }
      for (int i = 0; i < set.calls.size(); i++) {
        row[keyCount + i] = group.accumulators.get(i).result();
      }
      return row;
    }
  }
}
