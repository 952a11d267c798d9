package dev.nomt4j.sql.internal.plan.aggregate;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.plan.operator.HashKey;
import dev.nomt4j.sql.internal.plan.operator.RowSizes;
import dev.nomt4j.sql.internal.plan.scalar.JsonText;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.work.Reservation;
import dev.nomt4j.sql.internal.work.ValueSizes;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.runtime.JsonFunctions;
import org.apache.calcite.sql.SqlJsonConstructorNullClause;
import org.apache.calcite.util.ImmutableIntList;
import org.jspecify.annotations.Nullable;

/** A function that needs all of its rows at once: one that makes a collection or JSON, or MODE. */
final class Gathered implements Accumulator {
  private final ImmutableIntList fields;
  private final Finisher finisher;
  private final WorkMeter work;
  private final Reservation memory;

  /** The arguments of the first row, then those of the second, and so on. */
  private final List<@Nullable Object> values = new ArrayList<>();

  private long bytes;

  /** Makes the result from the arguments of all rows. It must not keep the list. */
  interface Finisher {
    @Nullable Object apply(List<@Nullable Object> values, WorkMeter work);
  }

  Gathered(ImmutableIntList fields, Finisher finisher, WorkMeter work, Reservation memory) {
    this.fields = fields;
    this.finisher = finisher;
    this.work = work;
    this.memory = memory;
  }

  @Override
  public void add(@Nullable Object[] row) {
    for (int i = 0; i < fields.size(); i++) {
      Object value = row[fields.getInt(i)];
      long more = ValueSizes.OBJECT_BYTES + RowSizes.length(value);
      memory.add(more);
      bytes += more;
      values.add(value);
    }
  }

  @Override
  public @Nullable Object result() {
    work.build(bytes);
    return finisher.apply(values, work);
  }

  /** Returns the value that is first to have come as often as any does. */
  static @Nullable Object mode(List<@Nullable Object> values, WorkMeter work) {
    Map<HashKey, Integer> counts = new HashMap<>();
    Object mode = null;
    int most = 0;
    for (Object value : values) {
      work.poll();
      int count = counts.merge(keyOf(value), 1, Integer::sum);
      mode = count > most ? value : mode;
      most = Math.max(most, count);
    }
    return mode;
  }

  static Object fusion(List<@Nullable Object> multisets, WorkMeter work) {
    List<@Nullable Object> all = new ArrayList<>();
    multisets.forEach(multiset -> all.addAll((List<?>) requireNonNull(multiset)));
    return all;
  }

  /** Returns the elements of the first multiset, each as often as every multiset has it. */
  static Object intersection(List<@Nullable Object> multisets, WorkMeter work) {
    List<?> common = multisets.isEmpty() ? List.of() : (List<?>) requireNonNull(multisets.get(0));
    for (Object multiset : multisets) {
      work.poll();
      Map<HashKey, Integer> left = new HashMap<>();
      ((List<?>) requireNonNull(multiset))
          .forEach(item -> left.merge(keyOf(item), 1, Integer::sum));
      common =
          common.stream().filter(item -> left.merge(keyOf(item), -1, Integer::sum) >= 0).toList();
    }
    return common;
  }

  static Object jsonArray(List<@Nullable Object> values, SqlJsonConstructorNullClause nulls) {
    List<@Nullable Object> array = new ArrayList<>();
    values.forEach(value -> JsonFunctions.jsonArrayAggAdd(array, value, nulls));
    return JsonText.of(array);
  }

  /** The keys come in the order that JSON_OBJECT gives them, which follows from their text. */
  static Object jsonObject(List<@Nullable Object> pairs, SqlJsonConstructorNullClause nulls) {
    Map<String, @Nullable Object> object = new HashMap<>();
    for (int i = 0; i < pairs.size(); i += 2) {
      if (!(pairs.get(i) instanceof String key)) {
        throw SqlState.BAD_DATA.failure("a key of JSON_OBJECTAGG must be text, and not NULL");
      }
      JsonFunctions.jsonObjectAggAdd(object, key, pairs.get(i + 1), nulls);
    }
    return JsonText.of(object);
  }

  private static HashKey keyOf(@Nullable Object value) {
    return new HashKey(new @Nullable Object[] {value});
  }
}
