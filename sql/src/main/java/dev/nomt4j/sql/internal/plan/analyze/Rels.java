package dev.nomt4j.sql.internal.plan.analyze;

import com.google.common.collect.ImmutableList;
import dev.nomt4j.sql.table.ColumnType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.rex.RexWindow;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.type.SqlTypeUtil;

/** Steps that several passes take on the algebra. */
public final class Rels {
  private Rels() {}

  public static RelNode withInputs(RelNode rel, UnaryOperator<RelNode> pass) {
    return rel.getInputs().isEmpty()
        ? rel
        : rel.copy(rel.getTraitSet(), rel.getInputs().stream().map(pass).toList());
  }

  public static RelNode bottomUp(RelNode rel, UnaryOperator<RelNode> pass) {
    return pass.apply(withInputs(rel, input -> bottomUp(input, pass)));
  }

  public static List<RexNode> fields(RelNode rel) {
    return new ArrayList<>(rel.getCluster().getRexBuilder().identityProjects(rel.getRowType()));
  }

  public static RelNode project(RelNode input, List<RexNode> expressions) {
    return RexUtil.isIdentity(expressions, input.getRowType())
        ? input
        : LogicalProject.create(input, List.of(), expressions, (List<String>) null, Set.of());
  }

  /** Projects, with casts where an expression's type differs from its field's. */
  public static RelNode project(RelNode input, List<RexNode> expressions, RelDataType rowType) {
    RexBuilder rex = input.getCluster().getRexBuilder();
    List<RexNode> typed = new ArrayList<>();
    for (RelDataTypeField field : rowType.getFieldList()) {
      RexNode expression = expressions.get(field.getIndex());
      typed.add(
          expression.getType().equals(field.getType())
              ? expression
              : rex.makeAbstractCast(field.getType(), expression, false));
    }
    boolean same =
        RexUtil.isIdentity(typed, input.getRowType()) && rowType.equals(input.getRowType());
    return same ? input : LogicalProject.create(input, List.of(), typed, rowType, Set.of());
  }

  /** Returns an expression as one of a type of ours. It stays as it is for any other type. */
  public static RexNode converted(RexBuilder rex, RexNode expression, RelDataType type) {
    ColumnType wanted = CalciteTypes.ours(type);
    return wanted == null
            || SqlTypeUtil.isNull(expression.getType())
            || wanted.equals(CalciteTypes.ours(expression.getType()))
        ? expression
        : rex.makeAbstractCast(
            rex.getTypeFactory().createTypeWithNullability(type, true), expression, false);
  }

  public static RelNode filter(RelNode input, List<RexNode> conjuncts) {
    return conjuncts.isEmpty()
        ? input
        : LogicalFilter.create(
            input, RexUtil.composeConjunction(input.getCluster().getRexBuilder(), conjuncts));
  }

  public static RexNode mapFields(RexNode expression, IntFunction<RexNode> replacement) {
    return expression.accept(
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef field) {
            return replacement.apply(field.getIndex());
          }
        });
  }

  public static List<RexNode> conjuncts(RexBuilder rex, RexNode condition) {
    return RelOptUtil.conjunctions(RexUtil.expandSearch(rex, null, condition));
  }

  /** Returns another call over the same window. */
  public static RexNode over(
      RexBuilder rex,
      RexOver over,
      SqlAggFunction function,
      RelDataType type,
      List<RexNode> operands) {
    RexWindow window = over.getWindow();
    return rex.makeOver(
        type,
        function,
        operands,
        window.partitionKeys,
        window.orderKeys,
        window.getLowerBound(),
        window.getUpperBound(),
        window.getExclude(),
        window.isRows(),
        true,
        false,
        over.isDistinct(),
        over.ignoreNulls());
  }

  /** Replaces the keys that a window is partitioned and ordered by. */
  public static RexWindow withKeys(RexBuilder rex, RexWindow window, UnaryOperator<RexNode> key) {
    List<RexFieldCollation> order =
        window.orderKeys.stream()
            .map(sorted -> new RexFieldCollation(key.apply(sorted.left), sorted.right))
            .toList();
    return rex.makeWindow(
        window.partitionKeys.stream().map(key).toList(),
        ImmutableList.copyOf(order),
        window.getLowerBound(),
        window.getUpperBound(),
        window.isRows(),
        window.getExclude());
  }

  /** Rewrites the expressions of every node, and copies only the nodes that change. */
  public static RelNode rewrite(RelNode rel, RexShuttle shuttle) {
    List<RelNode> inputs = new ArrayList<>();
    for (RelNode input : rel.getInputs()) {
      inputs.add(rewrite(input, shuttle));
    }
    return (inputs.equals(rel.getInputs()) ? rel : rel.copy(rel.getTraitSet(), inputs))
        .accept(shuttle);
  }
}
