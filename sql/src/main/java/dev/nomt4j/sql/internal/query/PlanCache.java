package dev.nomt4j.sql.internal.query;

import dev.nomt4j.sql.internal.isolation.TransactionState;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiFunction;

/** The plans that were used last. Thread-safe. */
public final class PlanCache {
  private static final int CAPACITY = 256;

  private final BiFunction<PlanRequest, TransactionState, Plan> planner;
  private final Map<PlanRequest, Plan> plans = new LinkedHashMap<>(16, 0.75f, true);

  public PlanCache(BiFunction<PlanRequest, TransactionState, Plan> planner) {
    this.planner = planner;
  }

  Plan plan(PlanRequest request, TransactionState txState) {
    Plan plan;
    synchronized (plans) {
      plan = plans.get(request);
    }
    if (plan == null || !plan.suits(txState)) {
      plan = planner.apply(request, txState);
      synchronized (plans) {
        plans.put(request, plan);
        if (plans.size() > CAPACITY) {
          plans.remove(plans.keySet().iterator().next());
        }
      }
    }
    return plan;
  }
}
