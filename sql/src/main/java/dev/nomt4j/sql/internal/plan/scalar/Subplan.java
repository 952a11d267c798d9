package dev.nomt4j.sql.internal.plan.scalar;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A subquery's plan, which can be run many times within one run of the whole. */
@FunctionalInterface
public interface Subplan {
  /** Offers each row in turn, for as long as more are wanted. */
  void run(Scalar.Context run, Predicate<@Nullable Object[]> wantsMore);
}
