package dev.nomt4j.sql.internal.plan;

import dev.nomt4j.allocator.StoreException;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.plan.access.Optimizer;
import dev.nomt4j.sql.internal.plan.analyze.Analyzer;
import dev.nomt4j.sql.internal.plan.analyze.CalciteTypes;
import dev.nomt4j.sql.internal.plan.analyze.QueryFeatures;
import dev.nomt4j.sql.internal.plan.analyze.Statistics;
import dev.nomt4j.sql.internal.plan.analyze.Subquery;
import dev.nomt4j.sql.internal.plan.operator.Operator;
import dev.nomt4j.sql.internal.plan.rewrite.CollationRewrite;
import dev.nomt4j.sql.internal.plan.rewrite.InstantRewrite;
import dev.nomt4j.sql.internal.plan.rewrite.RowComparisonRewrite;
import dev.nomt4j.sql.internal.plan.rewrite.SemiJoinRewrite;
import dev.nomt4j.sql.internal.plan.run.CompiledPlan;
import dev.nomt4j.sql.internal.plan.run.PhysicalConverter;
import dev.nomt4j.sql.internal.query.CalciteNames;
import dev.nomt4j.sql.internal.query.Plan;
import dev.nomt4j.sql.internal.query.PlanRequest;
import dev.nomt4j.sql.internal.query.QueryPurpose;
import dev.nomt4j.sql.internal.value.Collations;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.DeepStack;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.table.ColumnType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptCostImpl;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.runtime.CalciteException;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * Turns a query into a plan, by a fixed series of passes. There is no search, so planning is quick,
 * and the same request and statistics give the same plan on every node.
 */
public final class Planner {

  /** An empty grouping set gives a row even if none reaches it, so no filter may go below one. */
  private static final RelRule<?> FILTER_BELOW_GROUPS =
      (RelRule<?>)
          CoreRules.FILTER_AGGREGATE_TRANSPOSE
              .config
              .withOperandSupplier(
                  filter ->
                      filter
                          .operand(Filter.class)
                          .oneInput(
                              input ->
                                  input
                                      .operand(Aggregate.class)
                                      .predicate(
                                          groups ->
                                              !groups.getGroupSets().contains(ImmutableBitSet.of()))
                                      .anyInputs()))
              .toRule();

  private static final List<RelOptRule> PUSH_FILTERS =
      rules(
          CoreRules.FILTER_INTO_JOIN,
          CoreRules.JOIN_CONDITION_PUSH,
          CoreRules.FILTER_PROJECT_TRANSPOSE,
          CoreRules.FILTER_CORRELATE,
          FILTER_BELOW_GROUPS,
          CoreRules.FILTER_SET_OP_TRANSPOSE,
          CoreRules.PROJECT_MERGE);
  private static final String EXPLAIN_NOISE =
      "\\bLogical(?=[A-Z]\\w+\\()|_UTF-8(?=')|:VARCHAR CHARACTER SET \"UTF-8\"";

  private Planner() {}

  private static List<RelOptRule> rules(RelRule<?>... rules) {
    return Stream.of(rules)
        .map(rule -> rule.config.withRelBuilderFactory(Analyzer.BUILDER).toRule())
        .toList();
  }

  public static Plan plan(PlanRequest request, TransactionState txState) {
    try {
      return DeepStack.call(() -> compile(request, txState));
    } catch (StackOverflowError e) {
      throw tooComplex();
    } catch (RuntimeException | AssertionError e) {
      throw explain(e);
    }
  }

  private static Plan compile(PlanRequest request, TransactionState txState) {
    Analyzer analyzer = new Analyzer(request);
    Analyzer.Analysis analysis = analyzer.analyze(request.text());
    RelNode rel =
        Subquery.everywhere(
            analysis.rel(), query -> InstantRewrite.apply(RowComparisonRewrite.apply(query)));
    QueryFeatures features = QueryFeatures.of(rel, analyzer.relations());
    Collations collations = txState.committed().stores().collations();
    if (features.collates()) {
      rel = new CollationRewrite(collations).apply(rel);
    }
    if (request.purpose() == QueryPurpose.ORDERED_WRITE) {
      rel = inTotalOrder(rel);
    }
    Statistics statistics = new Statistics(txState, request.purpose());
    Optimizer optimizer = new Optimizer(statistics);
    rel =
        Subquery.everywhere(
            rel, query -> optimizer.optimize(apply(PUSH_FILTERS, SemiJoinRewrite.apply(query))));
    String explanation =
        CalciteTypes.readable(CalciteNames.readable(describe(rel)))
            .replaceAll(EXPLAIN_NOISE, "")
            .strip();

    Operator root =
        new PhysicalConverter(rel.getCluster().getRexBuilder(), collations).convert(rel);
    return new CompiledPlan(
        analysis.columns(),
        features.nondeterminism(),
        Set.copyOf(analyzer.relations()),
        explanation,
        statistics.relied(),
        root,
        PlanDepth.isDeep(rel),
        RelOptUtil.getFieldTypeList(rel.getRowType()).stream().map(CalciteTypes::reader).toList());
  }

  private static String describe(RelNode rel) {
    StringBuilder text = new StringBuilder(RelOptUtil.toString(rel));
    for (Subquery query : Subquery.within(rel)) {
      text.append("Subquery").append(query.id).append(":\n").append(describe(query.rel).indent(2));
    }
    return text.toString();
  }

  private static RelNode apply(List<RelOptRule> rules, RelNode rel) {
    HepPlanner planner =
        new HepPlanner(
            HepProgram.builder().addRuleCollection(rules).build(),
            null,
            true,
            null,
            RelOptCostImpl.FACTORY);
    planner.setExecutor(rel.getCluster().getPlanner().getExecutor());
    planner.setRoot(rel);
    return planner.findBestExp();
  }

  /** Sorts by the query's own keys, and then by every column. */
  private static RelNode inTotalOrder(RelNode rel) {
    if (rel instanceof Project project && !project.containsOver() && endsInSort(project)) {
      return project.copy(project.getTraitSet(), List.of(inTotalOrder(project.getInput())));
    }
    Sort sort = rel instanceof Sort given ? given : null;
    RelCollation own = sort == null ? RelCollations.EMPTY : sort.getCollation();
    List<RelFieldCollation> keys = new ArrayList<>(own.getFieldCollations());
    for (RelDataTypeField field : rel.getRowType().getFieldList()) {
      if (!own.getKeys().contains(field.getIndex())
          && breaksTies(CalciteTypes.ours(field.getType()))) {
        keys.add(
            new RelFieldCollation(
                field.getIndex(),
                RelFieldCollation.Direction.ASCENDING,
                RelFieldCollation.NullDirection.FIRST));
      }
    }
    if (keys.isEmpty()) {
      return rel;
    }
    return sort == null
        ? LogicalSort.create(rel, RelCollations.of(keys), null, null)
        : LogicalSort.create(sort.getInput(), RelCollations.of(keys), sort.offset, sort.fetch);
  }

  /**
   * A query could give UUIDs and instants before a column could hold them, and they had no say in
   * its order.
   */
  private static boolean breaksTies(@Nullable ColumnType type) {
    return type != null && !type.equals(ColumnTypes.UUID) && !type.equals(ColumnTypes.INSTANT);
  }

  private static boolean endsInSort(RelNode rel) {
    return rel instanceof Sort
        || (rel instanceof Project project && endsInSort(project.getInput()));
  }

  private static SqlFailure tooComplex() {
    return SqlState.TOO_COMPLEX.failure("the statement is too complex to plan");
  }

  /**
   * Calcite wraps what our callbacks throw, and reports what it cannot do with any exception. Only
   * its own kind has a text that is meant for users.
   */
  private static RuntimeException explain(Throwable thrown) {
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof SqlFailure || cause instanceof StoreException) {
        return (RuntimeException) cause;
      } else if (cause instanceof StackOverflowError) {
        return tooComplex();
      }
    }
    return thrown instanceof CalciteException
        ? SqlState.INVALID.failure(CalciteNames.readable(Analyzer.firstLine(thrown)), thrown)
        : SqlState.NOT_SUPPORTED.failure("the planner does not support this form of query", thrown);
  }
}
