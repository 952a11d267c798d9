package dev.nomt4j.sql.internal.plan.run;

import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.plan.analyze.CalciteTypes;
import dev.nomt4j.sql.internal.query.Plan;
import dev.nomt4j.sql.internal.work.Cancellation;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.QueryProvider;
import org.apache.calcite.rel.type.TimeFrames;
import org.apache.calcite.schema.SchemaPlus;
import org.jspecify.annotations.Nullable;

/** One run of a plan: all that its generated code can reach. */
public final class PlanExecution implements DataContext {
  private final Plan.Arguments arguments;
  private final Map<String, Object> bindings;
  private final Map<String, Object> constants = new HashMap<>();
  private final Map<List<String>, Collection<Object>> workingTables = new HashMap<>(2);

  PlanExecution(Plan.Arguments arguments, Map<String, Object> bindings) {
    this.arguments = arguments;
    this.bindings = bindings;
  }

  public TransactionState txState() {
    return arguments.txState();
  }

  public WorkMeter work() {
    return arguments.context().work();
  }

  public @Nullable Object parameter(int index) {
    return arguments.parameter(index);
  }

  public List<@Nullable Object[]> input(int index) {
    return arguments.input(index);
  }

  /** Returns the rows that the last round of a recursive query added. */
  Collection<Object> workingTable(List<String> name) {
    return workingTables.computeIfAbsent(name, absent -> new ArrayList<>());
  }

  /** Hands rows to Calcite, and between any two looks whether the statement should stop. */
  public <T extends @Nullable Object> Enumerable<@Nullable Object> enumerate(
      Supplier<Iterator<T>> rows, Function<T, @Nullable Object> converter) {
    Cancellation cancellation = arguments.context().work().cancellation();
    return new AbstractEnumerable<>() {
      @Override
      public Enumerator<@Nullable Object> enumerator() {
        return new Enumerator<>() {
          private @Nullable Iterator<T> source;
          private @Nullable Object current;

          @Override
          public boolean moveNext() {
            cancellation.poll();
            source = source == null ? rows.get() : source;
            boolean more = source.hasNext();
            current = more ? converter.apply(source.next()) : null;
            return more;
          }

          @Override
          public @Nullable Object current() {
            return current;
          }

          @Override
          public void reset() {
            source = null;
          }

          @Override
          public void close() {}
        };
      }
    };
  }

  @Override
  public @Nullable Object get(String name) {
    Object bound = bindings.get(name);
    if (bound instanceof CodeBindings.Constant constant) {
      return constants.computeIfAbsent(name, absent -> constant.value(this));
    } else if (bound != null) {
      return bound;
    }
    return switch (name) {
      case "utcTimestamp", "currentTimestamp", "localTimestamp", "sysTimestamp" ->
          arguments.context().nowMillis();
      case "timeZone" -> TimeZone.getTimeZone(ZoneOffset.UTC);
      case "locale" -> Locale.ROOT;
      case "timeFrameSet" -> TimeFrames.CORE;
      default -> name.startsWith("?") ? arguments.count(Integer.parseInt(name.substring(1))) : null;
    };
  }

  @Override
  public @Nullable SchemaPlus getRootSchema() {
    return null;
  }

  @Override
  public JavaTypeFactory getTypeFactory() {
    return new CalciteTypes();
  }

  @Override
  public QueryProvider getQueryProvider() {
    return Linq4j.DEFAULT_PROVIDER;
  }
}
