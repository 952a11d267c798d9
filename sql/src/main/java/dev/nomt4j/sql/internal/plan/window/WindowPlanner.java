package dev.nomt4j.sql.internal.plan.window;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.plan.aggregate.Aggregations;
import dev.nomt4j.sql.internal.plan.analyze.Rels;
import dev.nomt4j.sql.internal.plan.analyze.WindowCalls;
import dev.nomt4j.sql.internal.plan.operator.Operator;
import dev.nomt4j.sql.internal.plan.operator.Projection;
import dev.nomt4j.sql.internal.plan.operator.RowOrder;
import dev.nomt4j.sql.internal.plan.scalar.ScalarCompiler;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.rex.RexWindow;
import org.apache.calcite.rex.RexWindowBound;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/**
 * Plans a projection that has window functions. Their operands are computed first. Then the rows
 * pass through the windows in the order that those first appear, and each appends its results.
 */
public final class WindowPlanner {
  private final RexBuilder rex;

  /** The input's fields, and then the operands, keys and offsets of the calls. */
  private final Map<RexNode, Integer> operands = new LinkedHashMap<>();

  private final Map<List<Object>, Set<RexOver>> callsByWindow = new LinkedHashMap<>();

  /** Calls that can share one sort. */
  private record Stage(RowOrder partitions, RowOrder order, List<WindowFunction> functions) {}

  private WindowPlanner(Project project) {
    this.rex = project.getCluster().getRexBuilder();
    Rels.fields(project.getInput()).forEach(this::field);
  }

  public static Operator plan(Project project, Operator input, ScalarCompiler scalars) {
    WindowPlanner planner = new WindowPlanner(project);
    replaceCalls(project, planner::note);
    List<RexOver> calls = planner.callsByWindow.values().stream().flatMap(Set::stream).toList();
    List<Stage> stages = planner.stages(calls);
    int width = planner.operands.size();
    Operator rows =
        new Projection(input, planner.operands.keySet().stream().map(scalars::compile).toList());
    for (Stage stage : stages) {
      rows = new Windowing(rows, stage.partitions, stage.order, List.copyOf(stage.functions));
    }
    List<RexNode> outputs =
        replaceCalls(project, over -> new RexInputRef(width + calls.indexOf(over), over.getType()));
    return new Projection(rows, outputs.stream().map(scalars::compile).toList());
  }

  private static List<RexNode> replaceCalls(
      Project project, Function<RexOver, RexNode> replacement) {
    return new RexShuttle() {
      @Override
      public RexNode visitOver(RexOver over) {
        return replacement.apply(over);
      }
    }.apply(project.getProjects());
  }

  private RexNode note(RexOver over) {
    callsByWindow
        .computeIfAbsent(
            List.of(over.getWindow(), over.isA(SqlKind.ROW_NUMBER)), key -> new LinkedHashSet<>())
        .add(over);
    return over;
  }

  private int field(RexNode expression) {
    operands.putIfAbsent(expression, operands.size());
    return requireNonNull(operands.get(expression));
  }

  private List<Stage> stages(List<RexOver> calls) {
    List<Stage> stages = new ArrayList<>();
    for (RexOver over : calls) {
      RexWindow window = over.getWindow();
      RowOrder partitions =
          RowOrder.ascending(window.partitionKeys.stream().mapToInt(this::field).toArray());
      RowOrder order = new RowOrder(window.orderKeys.stream().map(this::key).toList());
      Stage last = stages.isEmpty() ? null : stages.get(stages.size() - 1);
      if (last == null
          || !last.partitions.keys().equals(partitions.keys())
          || !last.order.keys().equals(order.keys())) {
        last = new Stage(partitions, order, new ArrayList<>());
        stages.add(last);
      }
      last.functions.add(function(over));
    }
    return stages;
  }

  private RowOrder.Key key(RexFieldCollation key) {
    return new RowOrder.Key(
        field(key.left),
        key.getDirection().isDescending(),
        key.getNullDirection() == RelFieldCollation.NullDirection.FIRST);
  }

  private WindowFunction function(RexOver over) {
    List<RexNode> given = new ArrayList<>(over.getOperands());
    if ((over.isA(SqlKind.LAG) || over.isA(SqlKind.LEAD)) && given.size() == 3) {
      given.set(2, Rels.converted(rex, given.get(2), over.getType()));
    }
    List<Integer> arguments = given.stream().map(this::field).toList();
    WindowFunction ranking = Ranking.of(over.getKind(), arguments);
    if (ranking != null) {
      return ranking;
    }
    FrameFinder frames = frames(over.getWindow());
    if (Navigation.KINDS.contains(over.getKind())) {
      return new Navigation(over.getKind(), arguments, over.ignoreNulls(), frames);
    }
    RelDataType input =
        RexUtil.createStructType(rex.getTypeFactory(), List.copyOf(operands.keySet()));
    return new FrameAggregate(Aggregations.ofFrame(over, arguments, input), frames);
  }

  private FrameFinder frames(RexWindow window) {
    boolean groups =
        Stream.of(window.getLowerBound(), window.getUpperBound())
            .anyMatch(bound -> countsGroups(bound.getOffset()));
    return new FrameFinder(
        groups
            ? FrameFinder.Unit.GROUPS
            : window.isRows() ? FrameFinder.Unit.ROWS : FrameFinder.Unit.RANGE,
        bound(window, window.getLowerBound()),
        bound(window, window.getUpperBound()),
        window.getExclude());
  }

  private static boolean countsGroups(@Nullable RexNode offset) {
    return offset instanceof RexCall call && call.getOperator().equals(WindowCalls.GROUPS);
  }

  private FrameFinder.Bound bound(RexWindow window, RexWindowBound bound) {
    int direction = bound.isPreceding() ? -1 : bound.isFollowing() ? 1 : 0;
    RexNode offset = bound.getOffset();
    if (offset == null) {
      return new FrameFinder.Bound(direction, -1, FrameFinder.Step.PLAIN);
    }
    return new FrameFinder.Bound(
        direction,
        field(countsGroups(offset) ? ((RexCall) offset).getOperands().get(0) : offset),
        window.isRows()
            ? FrameFinder.Step.PLAIN
            : step(window.orderKeys.get(0).left.getType(), offset.getType()));
  }

  private static FrameFinder.Step step(RelDataType key, RelDataType offset) {
    boolean months = SqlTypeName.YEAR_INTERVAL_TYPES.contains(offset.getSqlTypeName());
    return switch (key.getSqlTypeName()) {
      case DATE -> months ? FrameFinder.Step.MONTHS_FROM_DATE : FrameFinder.Step.MILLIS_FROM_DATE;
      case TIMESTAMP, TIMESTAMP_TZ, TIMESTAMP_WITH_LOCAL_TIME_ZONE ->
          months ? FrameFinder.Step.MONTHS_FROM_TIMESTAMP : FrameFinder.Step.PLAIN;
      default -> {
        if (months != SqlTypeName.YEAR_INTERVAL_TYPES.contains(key.getSqlTypeName())) {
          throw SqlState.INVALID.failure("a RANGE of " + key + " cannot be measured in " + offset);
        }
        yield FrameFinder.Step.PLAIN;
      }
    };
  }
}
