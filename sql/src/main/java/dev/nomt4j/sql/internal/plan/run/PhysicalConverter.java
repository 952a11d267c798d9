package dev.nomt4j.sql.internal.plan.run;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.plan.aggregate.Grouping;
import dev.nomt4j.sql.internal.plan.analyze.Collated;
import dev.nomt4j.sql.internal.plan.analyze.Rels;
import dev.nomt4j.sql.internal.plan.operator.Concatenation;
import dev.nomt4j.sql.internal.plan.operator.LateralJoin;
import dev.nomt4j.sql.internal.plan.operator.Nesting;
import dev.nomt4j.sql.internal.plan.operator.Operator;
import dev.nomt4j.sql.internal.plan.operator.PlanExecution;
import dev.nomt4j.sql.internal.plan.operator.Projection;
import dev.nomt4j.sql.internal.plan.operator.Recursion;
import dev.nomt4j.sql.internal.plan.operator.RowCursor;
import dev.nomt4j.sql.internal.plan.operator.RowIdentity;
import dev.nomt4j.sql.internal.plan.operator.RowOrder;
import dev.nomt4j.sql.internal.plan.operator.Selection;
import dev.nomt4j.sql.internal.plan.operator.SetOperation;
import dev.nomt4j.sql.internal.plan.operator.Slice;
import dev.nomt4j.sql.internal.plan.operator.Sorting;
import dev.nomt4j.sql.internal.plan.operator.TimeBuckets;
import dev.nomt4j.sql.internal.plan.operator.Unnesting;
import dev.nomt4j.sql.internal.plan.scalar.Scalar;
import dev.nomt4j.sql.internal.plan.scalar.ScalarCompiler;
import dev.nomt4j.sql.internal.plan.scalar.Subplan;
import dev.nomt4j.sql.internal.plan.window.WindowPlanner;
import dev.nomt4j.sql.internal.value.Collations;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;
import org.apache.calcite.plan.RelOptSamplingParameters;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Collect;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Match;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.RepeatUnion;
import org.apache.calcite.rel.core.Sample;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableFunctionScan;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.TableSpool;
import org.apache.calcite.rel.core.Uncollect;
import org.apache.calcite.rel.core.Union;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** Gives each node of one query's algebra, and of its subqueries, the operator that runs it. */
public final class PhysicalConverter {
  private final RexBuilder rex;
  private final ScalarCompiler scalars;

  /** The type of the rows that each recursion around the node at hand makes. */
  private final Map<List<String>, RelDataType> recursions = new HashMap<>();

  public PhysicalConverter(RexBuilder rex, Collations collations) {
    this.rex = rex;
    this.scalars = new ScalarCompiler(rex, collations, this::subplan);
  }

  private Subplan subplan(RelNode rel) {
    Operator operator = convert(rel);
    return (run, wantsMore) -> {
      try (RowCursor rows = ((PlanExecution) run).read(operator)) {
        @Nullable Object[] row = rows.next();
        while (row != null && wantsMore.test(row)) {
          row = rows.next();
        }
      }
    };
  }

  public Operator convert(RelNode rel) {
    if (rel instanceof SourceNode source) {
      return source.toOperator(scalars);
    } else if (rel instanceof Project project) {
      Operator input = convert(project.getInput());
      return project.containsOver()
          ? WindowPlanner.plan(project, input, scalars)
          : projection(input, project.getInput().getRowType(), project.getProjects());
    } else if (rel instanceof Filter filter) {
      return new Selection(convert(filter.getInput()), scalars.condition(filter.getCondition()));
    } else if (rel instanceof Sort sort) {
      return sort(sort);
    } else if (rel instanceof Aggregate aggregate) {
      return new Grouping(convert(aggregate.getInput()), aggregate);
    } else if (rel instanceof Join join) {
      return new JoinConverter(join, scalars)
          .convert(convert(join.getLeft()), convert(join.getRight()));
    } else if (rel instanceof Correlate join) {
      return new LateralJoin(
          JoinConverter.shape(join.getJoinType(), join),
          convert(join.getLeft()),
          convert(join.getRight()),
          join.getCorrelationId());
    } else if (rel instanceof Collated collated) {
      return combination(collated.getInput(), new RowIdentity(collated.collations));
    } else if (rel instanceof SetOp || rel instanceof RepeatUnion) {
      return combination(rel, new RowIdentity(List.of()));
    }
    return rarer(rel);
  }

  private Operator rarer(RelNode rel) {
    if (rel instanceof org.apache.calcite.rel.core.Values values) {
      List<@Nullable Object[]> rows = new ArrayList<>();
      for (List<RexLiteral> tuple : values.getTuples()) {
        rows.add(tuple.stream().<@Nullable Object>map(ScalarCompiler::valueOf).toArray());
      }
      return run -> RowCursor.of(rows.iterator());
    } else if (rel instanceof TableSpool spool) {
      return convert(spool.getInput());
    } else if (rel instanceof TableScan scan) {
      List<String> name = scan.getTable().getQualifiedName();
      RelDataType made = recursions.getOrDefault(name, scan.getRowType());
      return converted(Recursion.workingTable(name), made, scan.getRowType());
    } else if (rel instanceof Collect collect) {
      return nesting(collect);
    } else if (rel instanceof Uncollect uncollect) {
      return unnesting(uncollect);
    } else if (rel instanceof Sample sample) {
      return sample(convert(sample.getInput()), sample.getSamplingParameters());
    } else if (rel instanceof TableFunctionScan scan && scan.getInputs().size() == 1) {
      return timeBuckets(convert(scan.getInput(0)), (RexCall) scan.getCall());
    }
    throw SqlState.NOT_SUPPORTED.failure(
        (rel instanceof Match ? "MATCH_RECOGNIZE" : rel.getRelTypeName().replace("Logical", ""))
            + " is not supported");
  }

  private Operator projection(Operator input, RelDataType inputType, List<RexNode> outputs) {
    return RexUtil.isIdentity(outputs, inputType)
        ? input
        : new Projection(input, outputs.stream().map(scalars::compile).toList());
  }

  /** Converts each field that is not of the wanted type. */
  private Operator converted(Operator input, RelDataType type, RelDataType wanted) {
    List<RexNode> fields = new ArrayList<>();
    for (RelDataTypeField field : wanted.getFieldList()) {
      fields.add(Rels.converted(rex, RexInputRef.of(field.getIndex(), type), field.getType()));
    }
    return projection(input, type, fields);
  }

  private Operator sort(Sort sort) {
    ToLongFunction<PlanExecution> offset = count(sort.offset, 0);
    ToLongFunction<PlanExecution> limit = count(sort.fetch, Long.MAX_VALUE / 2);
    Operator rows = convert(sort.getInput());
    RowOrder order = RowOrder.of(sort.getCollation());
    if (!order.isNone()) {
      rows = new Sorting(rows, order, run -> offset.applyAsLong(run) + limit.applyAsLong(run));
    }
    return sort.offset == null && sort.fetch == null ? rows : new Slice(rows, offset, limit);
  }

  private static ToLongFunction<PlanExecution> count(@Nullable RexNode rows, long otherwise) {
    if (rows instanceof RexDynamicParam parameter) {
      int index = parameter.getIndex();
      return run -> run.count(index);
    }
    long count =
        rows == null
            ? otherwise
            : (long) Math.min(RexLiteral.numberValue(rows).doubleValue(), Integer.MAX_VALUE);
    return run -> count;
  }

  private Operator combination(RelNode rel, RowIdentity identity) {
    if (rel instanceof RepeatUnion union) {
      List<String> name = requireNonNull(union.getTransientTable()).getQualifiedName();
      Operator seed = branch(union.getSeedRel(), union);
      RelDataType outer = recursions.put(name, union.getRowType());
      Operator step = branch(union.getIterativeRel(), union);
      recursions.compute(name, (key, inner) -> outer);
      return new Recursion(name, seed, step, union.all ? null : identity, Recursion.MAX_ROUNDS);
    }
    SetOp operation = (SetOp) rel;
    List<Operator> inputs = new ArrayList<>();
    addBranches(operation, operation, inputs);
    return operation.kind == SqlKind.UNION && operation.all
        ? new Concatenation(inputs)
        : new SetOperation(operation.kind, operation.all, inputs, identity);
  }

  /** A chain of unions becomes one, so that no row passes through each link. */
  private void addBranches(SetOp link, SetOp whole, List<Operator> branches) {
    for (RelNode input : link.getInputs()) {
      if (whole instanceof Union
          && input instanceof Union union
          && (union.all || !whole.all)
          && SqlTypeUtil.equalAsStructSansNullability(
              rex.getTypeFactory(), union.getRowType(), whole.getRowType(), null)) {
        addBranches(union, whole, branches);
      } else {
        branches.add(branch(input, whole));
      }
    }
  }

  private Operator branch(RelNode input, RelNode whole) {
    return converted(convert(input), input.getRowType(), whole.getRowType());
  }

  private Operator nesting(Collect collect) {
    List<RelDataTypeField> fields = collect.getInput().getRowType().getFieldList();
    RelDataType element = collect.getRowType().getFieldList().get(0).getType().getComponentType();
    Nesting.Form form = Nesting.Form.MAP;
    if (element != null) {
      boolean ofRows =
          fields.size() > 1 || (element.isStruct() && !fields.get(0).getType().isStruct());
      form = ofRows ? Nesting.Form.LIST_OF_ROWS : Nesting.Form.LIST_OF_VALUES;
    }
    return new Nesting(convert(collect.getInput()), form);
  }

  private Operator unnesting(Uncollect uncollect) {
    List<Integer> spreads = new ArrayList<>();
    for (RelDataTypeField field : uncollect.getInput().getRowType().getFieldList()) {
      RelDataType element = field.getType().getComponentType();
      spreads.add(element == null ? 2 : element.isStruct() ? element.getFieldCount() : 0);
    }
    return new Unnesting(convert(uncollect.getInput()), spreads, uncollect.withOrdinality);
  }

  private static Operator sample(Operator input, RelOptSamplingParameters parameters) {
    double rate = parameters.sampleRate.doubleValue();
    return run -> {
      Random random =
          parameters.isRepeatable() ? new Random(parameters.getRepeatableSeed()) : new Random();
      return new Selection(input, (context, row) -> random.nextDouble() < rate).open(run);
    };
  }

  private Operator timeBuckets(Operator input, RexCall call) {
    List<RexNode> operands = call.getOperands();
    int time = described(operands.get(0))[0];
    IntFunction<Scalar> interval =
        place ->
            place < operands.size() && !operands.get(place).isA(SqlKind.DEFAULT)
                ? scalars.compile(operands.get(place))
                : (run, row) -> 0L;
    return switch (call.getOperator().getName()) {
      case "TUMBLE" ->
          TimeBuckets.hopping(input, time, interval.apply(1), interval.apply(1), interval.apply(2));
      case "HOP" ->
          TimeBuckets.hopping(input, time, interval.apply(1), interval.apply(2), interval.apply(3));
      default ->
          TimeBuckets.sessions(
              input, time, described(operands.get(1)), interval.apply(operands.size() - 1));
    };
  }

  private static int[] described(RexNode descriptor) {
    return descriptor.isA(SqlKind.DESCRIPTOR)
        ? ((RexCall) descriptor)
            .getOperands().stream().mapToInt(field -> ((RexInputRef) field).getIndex()).toArray()
        : new int[0];
  }
}
