package dev.nomt4j.sql.internal.plan.rewrite;

import dev.nomt4j.sql.internal.plan.analyze.Rels;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.util.ImmutableBitSet;

/** Rewrites an aggregate by projecting before and after it. */
public final class AggregateRewrite {
  private final Aggregate original;
  private final List<RexNode> inputs;
  private final List<AggregateCall> calls = new ArrayList<>();

  private AggregateRewrite(Aggregate original) {
    this.original = original;
    this.inputs = Rels.fields(original.getInput());
  }

  /** Groups and compares by folded text, and shows the least of the values that fold alike. */
  static RelNode fold(Aggregate aggregate, UnaryOperator<RexNode> folder) {
    AggregateRewrite rewrite = new AggregateRewrite(aggregate);
    IntUnaryOperator folded = field -> rewrite.add(folder.apply(rewrite.inputs.get(field)));
    Map<Integer, Integer> keys = new TreeMap<>();
    for (int key : aggregate.getGroupSet()) {
      keys.put(key, folded.applyAsInt(key));
    }
    keys.entrySet().removeIf(key -> key.getKey().equals(key.getValue()));
    for (AggregateCall call : aggregate.getAggCallList()) {
      SqlKind kind = call.getAggregation().getKind();
      List<Integer> foldedArguments =
          kind == SqlKind.MIN
                  || kind == SqlKind.MAX
                  || kind == SqlKind.GROUPING
                  || (kind == SqlKind.COUNT && call.isDistinct())
              ? call.getArgList().stream().map(folded::applyAsInt).toList()
              : kind == SqlKind.ARG_MIN || kind == SqlKind.ARG_MAX
                  ? List.of(call.getArgList().get(0), folded.applyAsInt(call.getArgList().get(1)))
                  : call.getArgList();
      if (kind != SqlKind.MIN && kind != SqlKind.MAX) {
        List<RelFieldCollation> order =
            call.collation.getFieldCollations().stream()
                .map(key -> key.withFieldIndex(folded.applyAsInt(key.getFieldIndex())))
                .toList();
        rewrite.calls.add(call.withArgList(foldedArguments).withCollation(RelCollations.of(order)));
      } else if (foldedArguments.equals(call.getArgList())) {
        rewrite.calls.add(call);
      } else {
        rewrite.calls.add(
            call(
                kind == SqlKind.MIN ? SqlStdOperatorTable.ARG_MIN : SqlStdOperatorTable.ARG_MAX,
                List.of(call.getArgList().get(0), foldedArguments.get(0)),
                call.filterArg,
                call.getType()));
      }
    }
    keys.keySet()
        .forEach(
            key ->
                rewrite.calls.add(
                    call(
                        SqlStdOperatorTable.MIN,
                        List.of(key),
                        -1,
                        rewrite.inputs.get(key).getType())));
    return rewrite.build(keys);
  }

  private static AggregateCall call(
      SqlAggFunction function, List<Integer> arguments, int filter, RelDataType type) {
    return AggregateCall.create(
        function,
        false,
        false,
        false,
        List.of(),
        arguments,
        filter,
        null,
        RelCollations.EMPTY,
        type,
        null);
  }

  private int add(RexNode input) {
    if (!inputs.contains(input)) {
      inputs.add(input);
    }
    return inputs.indexOf(input);
  }

  private RelNode build(Map<Integer, Integer> foldedKeys) {
    if (inputs.size() == original.getInput().getRowType().getFieldCount()) {
      return original;
    }
    RelNode input = Rels.project(original.getInput(), inputs);
    UnaryOperator<ImmutableBitSet> move =
        set ->
            ImmutableBitSet.of(
                set.asList().stream().map(key -> foldedKeys.getOrDefault(key, key)).toList());
    ImmutableBitSet keys = move.apply(original.getGroupSet());
    List<ImmutableBitSet> sets =
        original.getGroupSets().stream().map(move).sorted(ImmutableBitSet.ORDERING).toList();
    boolean emptyGroup = sets.contains(ImmutableBitSet.of());
    List<AggregateCall> typed =
        calls.stream()
            .map(
                call ->
                    AggregateCall.create(
                        call.getParserPosition(),
                        call.getAggregation(),
                        call.isDistinct(),
                        call.isApproximate(),
                        call.ignoreNulls(),
                        call.rexList,
                        call.getArgList(),
                        call.filterArg,
                        call.distinctKeys,
                        call.collation,
                        emptyGroup,
                        input,
                        null,
                        null))
            .toList();
    RelNode aggregate = LogicalAggregate.create(input, List.of(), keys, sets, typed);

    RexBuilder rex = original.getCluster().getRexBuilder();
    List<RexNode> results = Rels.fields(aggregate);
    List<RexNode> outputs = new ArrayList<>();
    int shown = keys.cardinality() + original.getAggCallList().size();
    for (int key : original.getGroupSet()) {
      RexNode grouped = results.get(keys.indexOf(foldedKeys.getOrDefault(key, key)));
      outputs.add(
          foldedKeys.containsKey(key)
              ? rex.makeCall(
                  SqlStdOperatorTable.CASE,
                  rex.makeCall(SqlStdOperatorTable.IS_NULL, grouped),
                  grouped,
                  results.get(shown++))
              : grouped);
    }
    outputs.addAll(
        results.subList(keys.cardinality(), keys.cardinality() + original.getAggCallList().size()));
    return Rels.project(aggregate, outputs, original.getRowType());
  }
}
