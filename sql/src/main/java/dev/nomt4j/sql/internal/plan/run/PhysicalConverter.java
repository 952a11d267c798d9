package dev.nomt4j.sql.internal.plan.run;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import dev.nomt4j.sql.internal.plan.analyze.Analyzer;
import dev.nomt4j.sql.internal.plan.analyze.CalciteTypes;
import dev.nomt4j.sql.internal.plan.analyze.Rels;
import dev.nomt4j.sql.internal.value.SqlState;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Supplier;
import org.apache.calcite.adapter.enumerable.EnumerableCalc;
import org.apache.calcite.adapter.enumerable.EnumerableLimit;
import org.apache.calcite.adapter.enumerable.EnumerableLimitSort;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRules;
import org.apache.calcite.adapter.enumerable.EnumerableSort;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.EnumerableDefaults;
import org.apache.calcite.linq4j.function.EqualityComparer;
import org.apache.calcite.linq4j.function.Functions;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptSamplingParameters;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterRule;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.RepeatUnion;
import org.apache.calcite.rel.core.Sample;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.TableSpool;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexProgramBuilder;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/** Replaces each node with the one of Calcite's that can run it. */
public final class PhysicalConverter {
  private static final List<RelOptRule> RULES =
      List.of(
          EnumerableRules.ENUMERABLE_ASOFJOIN_RULE,
          EnumerableRules.ENUMERABLE_JOIN_RULE,
          EnumerableRules.ENUMERABLE_CORRELATE_RULE,
          EnumerableRules.ENUMERABLE_AGGREGATE_RULE,
          EnumerableRules.ENUMERABLE_COLLECT_RULE,
          EnumerableRules.ENUMERABLE_UNCOLLECT_RULE,
          EnumerableRules.ENUMERABLE_UNION_RULE,
          EnumerableRules.ENUMERABLE_INTERSECT_RULE,
          EnumerableRules.ENUMERABLE_MINUS_RULE,
          EnumerableRules.ENUMERABLE_VALUES_RULE,
          EnumerableRules.ENUMERABLE_WINDOW_RULE,
          EnumerableRules.ENUMERABLE_TABLE_FUNCTION_SCAN_RULE,
          EnumerableRules.ENUMERABLE_MATCH_RULE);

  /** More would risk the JVM's limit on the size of a generated method. */
  private static final int CONDITIONS_PER_METHOD = 16;

  private PhysicalConverter() {}

  /**
   * Makes the keys of each hash join plain fields, of one type, since 1 and 1.0 hash differently.
   */
  public static RelNode prepareJoins(RelNode root) {
    RexBuilder rex = root.getCluster().getRexBuilder();
    return Rels.bottomUp(
        root,
        rel -> {
          if (!(rel instanceof LogicalJoin join) || join.getCondition().isAlwaysTrue()) {
            return rel;
          }
          RexNode condition =
              RexUtil.composeConjunction(
                  rex,
                  RelOptUtil.conjunctions(join.getCondition()).stream()
                      .map(conjunct -> ofOneType(rex, conjunct))
                      .toList());
          RelNode prepared =
              RelOptUtil.pushDownJoinConditions(
                  join.copy(
                      join.getTraitSet(),
                      condition,
                      join.getLeft(),
                      join.getRight(),
                      join.getJoinType(),
                      false),
                  Analyzer.BUILDER.create(rel.getCluster(), null));
          return Rels.project(prepared, Rels.fields(prepared), rel.getRowType());
        });
  }

  private static RexNode ofOneType(RexBuilder rex, RexNode conjunct) {
    if (!(conjunct instanceof RexCall call)
        || !(call.isA(SqlKind.EQUALS) || call.isA(SqlKind.IS_NOT_DISTINCT_FROM))) {
      return conjunct;
    }
    RelDataType common = rex.getTypeFactory().leastRestrictive(RexUtil.types(call.getOperands()));
    return common == null
        ? call
        : call.clone(
            call.getType(),
            call.getOperands().stream()
                .map(
                    operand ->
                        Objects.equals(
                                CalciteTypes.ours(operand.getType()), CalciteTypes.ours(common))
                            ? operand
                            : rex.makeAbstractCast(
                                rex.getTypeFactory()
                                    .createTypeWithNullability(
                                        common, operand.getType().isNullable()),
                                operand,
                                false))
                .toList());
  }

  public static EnumerableRel convert(RelNode rel) {
    if (rel instanceof EnumerableRel ready) {
      return ready;
    } else if (rel instanceof Project || rel instanceof Filter) {
      return calculation(rel);
    } else if (rel instanceof Calc calc) {
      return EnumerableCalc.create(convert(calc.getInput()), calc.getProgram());
    } else if (rel instanceof Sort sort) {
      return sort(sort, convert(sort.getInput()));
    } else if (rel instanceof Sample sample) {
      return sample(sample);
    } else if (rel instanceof RepeatUnion
        || rel instanceof TableSpool
        || rel instanceof TableScan) {
      return recursion(rel);
    }
    List<RelNode> inputs =
        new ArrayList<>(rel.getInputs().stream().map(PhysicalConverter::convert).toList());
    if (rel instanceof LogicalJoin join
        && join.analyzeCondition().leftKeys.isEmpty()
        && !readsWorkingTable(join.getRight())) {
      inputs.set(1, remembered(inputs.get(1)));
    }
    RelNode node = inputs.isEmpty() ? rel : rel.copy(rel.getTraitSet(), inputs);
    for (RelOptRule rule : RULES) {
      if (rule.getOperand().getMatchedClass().isInstance(node)
          && ((ConverterRule) rule).convert(node) instanceof EnumerableRel converted) {
        return rel instanceof Join ? cancellable(converted) : converted;
      }
    }
    throw SqlState.NOT_SUPPORTED.failure(
        "Calcite cannot run this query's " + rel.getRelTypeName().replace("Logical", ""));
  }

  /** Calcite evaluates all of an AND, so a condition that can fail waits for those before it. */
  private static EnumerableRel calculation(RelNode rel) {
    RexBuilder rex = rel.getCluster().getRexBuilder();
    RelNode below = rel instanceof Project ? rel.getInput(0) : rel;
    RelNode input = convert(below instanceof Filter ? below.getInput(0) : below);
    RexProgramBuilder program = new RexProgramBuilder(input.getRowType(), rex);
    int conditions = 0;
    for (RexNode conjunct :
        below instanceof Filter filter
            ? RelOptUtil.conjunctions(filter.getCondition())
            : List.<RexNode>of()) {
      if (conditions == CONDITIONS_PER_METHOD
          || (conditions > 0 && CodeBindings.canFail(conjunct))) {
        conditions = 0;
        program.addIdentity();
        input = EnumerableCalc.create(input, program.getProgram());
        program = new RexProgramBuilder(input.getRowType(), rex);
      }
      program.addCondition(conjunct);
      conditions++;
    }
    List<RexNode> outputs =
        rel instanceof Project project ? project.getProjects() : Rels.fields(input);
    for (int i = 0; i < outputs.size(); i++) {
      program.addProject(outputs.get(i), rel.getRowType().getFieldNames().get(i));
    }
    return EnumerableCalc.create(input, program.getProgram());
  }

  private static EnumerableRel sort(Sort sort, EnumerableRel input) {
    RexBuilder rex = sort.getCluster().getRexBuilder();
    RexNode offset = asInt(rex, sort.offset);
    RexNode fetch = asInt(rex, sort.fetch);
    if (sort.getCollation().getKeys().isEmpty()) {
      return EnumerableLimit.create(input, offset, fetch);
    }
    return offset == null && fetch == null
        ? EnumerableSort.create(input, sort.getCollation(), null, null)
        : EnumerableLimitSort.create(input, sort.getCollation(), offset, fetch);
  }

  /**
   * Calcite counts rows in an int, and programs write a greater LIMIT to mean that there is none.
   */
  private static @Nullable RexNode asInt(RexBuilder rex, @Nullable RexNode rows) {
    return rows instanceof RexLiteral literal
            && RexLiteral.numberValue(literal).doubleValue() > Integer.MAX_VALUE
        ? rex.makeExactLiteral(BigDecimal.valueOf(Integer.MAX_VALUE))
        : rows;
  }

  private static EnumerableRel sample(Sample sample) {
    RelOptSamplingParameters parameters = sample.getSamplingParameters();
    return CallbackNode.over(
        "Sample",
        List.of(convert(sample.getInput())),
        sample.getRowType(),
        (execution, inputs) -> {
          Random random =
              parameters.isRepeatable() ? new Random(parameters.getRepeatableSeed()) : new Random();
          return rows(inputs[0])
              .where(row -> random.nextDouble() < parameters.sampleRate.doubleValue());
        });
  }

  /** A join can make any number of rows without reading a table. */
  private static EnumerableRel cancellable(RelNode input) {
    return CallbackNode.over(
        "Cancellable",
        List.of(input),
        input.getRowType(),
        (execution, inputs) -> execution.enumerate(rows(inputs[0])::iterator, row -> row));
  }

  /** A nested loop would otherwise read its right side again for every row on the left. */
  private static RelNode remembered(RelNode input) {
    return CallbackNode.over(
        "Remembered",
        List.of(input),
        input.getRowType(),
        (execution, inputs) -> {
          Supplier<List<Object>> all = Suppliers.memoize(rows(inputs[0])::toList);
          return execution.enumerate(() -> all.get().iterator(), row -> row);
        });
  }

  private static boolean readsWorkingTable(RelNode rel) {
    return rel instanceof TableScan
        || rel.getInputs().stream().anyMatch(PhysicalConverter::readsWorkingTable);
  }

  /** Calcite's own nodes keep the working table in the plan, which runs could then not share. */
  private static EnumerableRel recursion(RelNode rel) {
    List<RelNode> inputs =
        rel.getInputs().stream().<RelNode>map(PhysicalConverter::convert).toList();
    if (rel instanceof RepeatUnion union) {
      EqualityComparer<Object> comparer =
          Functions.selectorComparer(
              row ->
                  row instanceof Object[] fields
                      ? Arrays.asList(fields)
                      : Collections.singletonList(row));
      return CallbackNode.over(
          "Recursion",
          inputs,
          rel.getRowType(),
          (execution, given) ->
              EnumerableDefaults.repeatUnion(
                  rows(given[0]), rows(given[1]), union.iterationLimit, union.all, comparer, null));
    }
    List<String> name = requireNonNull(rel.getTable()).getQualifiedName();
    if (rel instanceof TableSpool) {
      return CallbackNode.over(
          "Spool",
          inputs,
          rel.getRowType(),
          (execution, given) ->
              EnumerableDefaults.lazyCollectionSpool(execution.workingTable(name), rows(given[0])));
    }
    return new CallbackNode(
        rel.getCluster(),
        "WorkingTable",
        Map.of(),
        rel.getRowType(),
        1,
        List.of(),
        List.of(),
        (execution, none) ->
            execution.enumerate(execution.workingTable(name)::iterator, row -> row));
  }

  @SuppressWarnings("unchecked")
  private static Enumerable<Object> rows(@Nullable Object input) {
    return (Enumerable<Object>) requireNonNull(input);
  }
}
