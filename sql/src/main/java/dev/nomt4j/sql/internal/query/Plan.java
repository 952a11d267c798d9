package dev.nomt4j.sql.internal.query;

import dev.nomt4j.sql.internal.catalog.Relation;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A compiled query. Immutable, and shared by all connections. */
public interface Plan {
  List<ResultColumn> columns();

  /** Returns what would make the result differ between nodes with the same root, if anything. */
  @Nullable String nondeterminism();

  /** Returns the tables and views that it reads. */
  Set<Relation> relations();

  String explain();

  /** Returns whether the tables are still about as large as the plan supposes. */
  boolean suits(TransactionState txState);

  Iterator<@Nullable Object[]> run(Arguments arguments);

  /** What differs from one run to the next. */
  interface Arguments {
    TransactionState txState();

    StatementContext context();

    @Nullable Object parameter(int index);

    /** Returns the value of a question mark that was left for Calcite: a LIMIT or an OFFSET. */
    int count(int index);

    List<@Nullable Object[]> input(int index);
  }
}
