package dev.nomt4j.sql.internal.plan.rewrite;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.plan.analyze.Collated;
import dev.nomt4j.sql.internal.plan.analyze.Operators;
import dev.nomt4j.sql.internal.plan.analyze.QuerySchema;
import dev.nomt4j.sql.internal.plan.analyze.Rels;
import dev.nomt4j.sql.internal.plan.analyze.Subquery;
import dev.nomt4j.sql.internal.value.Collation;
import dev.nomt4j.sql.internal.value.Collations;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.RepeatUnion;
import org.apache.calcite.rel.core.Sample;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.TableSpool;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.rex.RexWindow;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeUtil;

/**
 * Applies collations, of which Calcite knows nothing: wherever text is compared, sorted or grouped,
 * its folded form takes its place. COLLATE outranks a column's collation, and any outranks BINARY.
 * A column's passes through CAST only, and one that COLLATE gives passes through any function of
 * text.
 */
public final class CollationRewrite {
  private static final Rank NONE = new Rank(Collation.BINARY, 0, false);

  private final Collations collations;
  private final Map<CorrelationId, List<Rank>> correlations = new HashMap<>();

  /** The collations of the values that each subquery takes from outside. */
  private final Map<Integer, List<Rank>> outerValues = new HashMap<>();

  private final Map<Integer, Folded> subqueries = new HashMap<>();

  /** The collations of each recursion's rows, which are those of its first part. */
  private final Map<List<String>, List<Rank>> workingTables = new HashMap<>();

  /**
   * A collation, and how strong its claim is.
   *
   * @param spreads whether functions of the text have it too, as they do where COLLATE is written
   */
  private record Rank(Collation collation, int strength, boolean spreads) {
    Rank ofColumn() {
      return new Rank(collation, strength, false);
    }

    Rank or(Rank other) {
      return other.strength > strength ? other : this;
    }
  }

  /** A rewritten node, with the collation of each field. */
  private record Folded(RelNode rel, List<Rank> fields) {}

  public CollationRewrite(Collations collations) {
    this.collations = collations;
  }

  public RelNode apply(RelNode root) {
    return visit(root).rel;
  }

  private Folded visit(RelNode original) {
    List<RelNode> inputs = new ArrayList<>();
    List<Rank> in = new ArrayList<>();
    for (RelNode input : original.getInputs()) {
      Folded folded = visit(input);
      inputs.add(folded.rel);
      // A projection below an aggregate holds its arguments. Any other ends a query.
      boolean endsQuery = input instanceof Project && !(original instanceof Aggregate);
      folded.fields.forEach(rank -> in.add(endsQuery ? rank.ofColumn() : rank));
      if (original instanceof Correlate correlate) {
        correlations.putIfAbsent(correlate.getCorrelationId(), folded.fields);
      } else if (original instanceof RepeatUnion union && inputs.size() == 1) {
        workingTables.put(
            requireNonNull(union.getTransientTable()).getQualifiedName(),
            folded.fields.stream().map(Rank::ofColumn).toList());
      }
    }
    RelNode rel = inputs.isEmpty() ? original : original.copy(original.getTraitSet(), inputs);
    List<Rank> out =
        IntStream.range(0, rel.getRowType().getFieldCount())
            .mapToObj(field -> rankOfField(rel, field, in))
            .toList();
    RexBuilder rex = rel.getCluster().getRexBuilder();
    UnaryOperator<RexNode> folder = node -> fold(rex, node, rank(node, in));
    if (rel instanceof Aggregate aggregate) {
      return new Folded(AggregateRewrite.fold(aggregate, folder), out);
    } else if (rel instanceof SetOp || rel instanceof RepeatUnion) {
      return new Folded(Collated.of(rel, out.stream().map(Rank::collation).toList()), out);
    }
    return new Folded(
        rel instanceof Sort sort ? foldKeys(sort, folder) : rel.accept(new Comparisons(rex, in)),
        out);
  }

  private Rank rankOfField(RelNode rel, int field, List<Rank> in) {
    QuerySchema.Leaf leaf = QuerySchema.Leaf.of(rel);
    if (leaf != null) {
      return field >= leaf.columns.size() || leaf.columns.get(field).collation().isBinary()
          ? NONE
          : new Rank(leaf.columns.get(field).collation(), 1, false);
    } else if (rel instanceof TableScan scan
        && workingTables.containsKey(scan.getTable().getQualifiedName())) {
      return requireNonNull(workingTables.get(scan.getTable().getQualifiedName())).get(field);
    } else if (rel instanceof Project project) {
      return rank(project.getProjects().get(field), in);
    } else if (rel instanceof Aggregate aggregate) {
      return field < aggregate.getGroupCount()
          ? in.get(aggregate.getGroupSet().nth(field))
          : spread(
              aggregate
                  .getAggCallList()
                  .get(field - aggregate.getGroupCount())
                  .getArgList()
                  .stream()
                  .map(in::get));
    } else if (rel instanceof SetOp || rel instanceof RepeatUnion) {
      int width = rel.getRowType().getFieldCount();
      return IntStream.range(0, rel.getInputs().size())
          .mapToObj(input -> in.get(input * width + field))
          .reduce(NONE, Rank::or);
    }
    return rel instanceof Filter
            || rel instanceof Sort
            || rel instanceof Join
            || rel instanceof Correlate
            || rel instanceof Sample
            || rel instanceof TableSpool
        ? in.get(field)
        : NONE;
  }

  private Rank rank(RexNode node, List<Rank> in) {
    if (node instanceof RexInputRef field) {
      return in.get(field.getIndex());
    } else if (node instanceof RexFieldAccess access
        && access.getReferenceExpr() instanceof RexCorrelVariable row) {
      List<Rank> outer = correlations.get(row.id);
      return outer == null ? NONE : outer.get(access.getField().getIndex());
    } else if (node instanceof RexCall call && call.getOperator().equals(Operators.COLLATE)) {
      return new Rank(collations.registered(Operators.text(call.getOperands().get(1))), 2, true);
    } else if (node instanceof RexCall call
        && (call.isA(SqlKind.CAST) || call.getOperator().equals(Operators.CAST))) {
      return rank(call.getOperands().get(0), in);
    } else if (node instanceof RexCall call && call.getOperator().equals(Operators.OUTER)) {
      return requireNonNull(outerValues.get(RexLiteral.intValue(call.getOperands().get(0))))
          .get(RexLiteral.intValue(call.getOperands().get(1)));
    } else if (node instanceof RexCall call
        && Subquery.of(call) == null
        && SqlTypeUtil.isCharacter(call.getType())) {
      return spread(
          call.getOperands().stream()
              .filter(operand -> SqlTypeUtil.isCharacter(operand.getType()))
              .map(operand -> rank(operand, in)));
    }
    return NONE;
  }

  private static Rank spread(Stream<Rank> operands) {
    return operands.filter(Rank::spreads).findFirst().orElse(NONE);
  }

  private static RexNode fold(RexBuilder rex, RexNode node, Rank rank) {
    return rank.collation.isBinary() || !SqlTypeUtil.isCharacter(node.getType())
        ? node
        : rex.makeCall(Operators.FOLD, node, rex.makeLiteral(rank.collation.name()));
  }

  private static RelNode foldKeys(Sort sort, UnaryOperator<RexNode> folder) {
    List<RexNode> fields = Rels.fields(sort.getInput());
    List<RelFieldCollation> keys = new ArrayList<>();
    for (RelFieldCollation key : sort.getCollation().getFieldCollations()) {
      RexNode folded = folder.apply(fields.get(key.getFieldIndex()));
      if (!fields.contains(folded)) {
        fields.add(folded);
      }
      keys.add(key.withFieldIndex(fields.indexOf(folded)));
    }
    RelNode sorted =
        LogicalSort.create(
            Rels.project(sort.getInput(), fields), RelCollations.of(keys), sort.offset, sort.fetch);
    return Rels.project(sorted, Rels.fields(sorted), sort.getRowType());
  }

  private final class Comparisons extends RexShuttle {
    private final RexBuilder rex;
    private final List<Rank> in;

    Comparisons(RexBuilder rex, List<Rank> in) {
      this.rex = rex;
      this.in = in;
    }

    @Override
    public RexNode visitCall(RexCall call) {
      List<RexNode> operands = call.getOperands();
      if (call.isA(SqlKind.SEARCH)) {
        return RexUtil.expandSearch(rex, null, call).accept(this);
      } else if (call.getOperator().equals(Operators.COLLATE)) {
        rank(call, in);
        return operands.get(0).accept(this);
      } else if (call.getOperator() instanceof Subquery query) {
        return subquery(query, call);
      } else if (call.isA(SqlKind.BINARY_COMPARISON)) {
        Rank rank = rank(operands.get(0), in).or(rank(operands.get(1), in));
        List<RexNode> folded =
            operands.stream().map(operand -> fold(rex, operand.accept(this), rank)).toList();
        return folded.equals(operands) ? call : call.clone(call.getType(), folded);
      }
      return super.visitCall(call);
    }

    /** Folds both sides of IN and SOME alike. */
    private RexNode subquery(Subquery query, RexCall call) {
      List<RexNode> given = call.getOperands();
      if (!subqueries.containsKey(query.id)) {
        outerValues.put(
            query.id,
            given.stream()
                .skip(query.compared())
                .map(value -> rank(value, in).ofColumn())
                .toList());
        subqueries.put(query.id, CollationRewrite.this.visit(query.rel));
      }
      Folded rows = requireNonNull(subqueries.get(query.id));
      List<RexNode> operands = new ArrayList<>(apply(given));
      List<RexNode> fields = Rels.fields(rows.rel);
      for (int i = 0; i < query.compared(); i++) {
        Rank rank = rank(given.get(i), in).or(rows.fields.get(i));
        operands.set(i, fold(rex, operands.get(i), rank));
        fields.set(i, fold(rex, fields.get(i), rank));
      }
      return query.call(call.getType(), Rels.project(rows.rel, fields), operands);
    }

    @Override
    public RexNode visitOver(RexOver original) {
      RexOver over = (RexOver) super.visitOver(original);
      boolean countsDistinct = over.isA(SqlKind.COUNT) && over.isDistinct();
      if (!countsDistinct && !over.isA(SqlKind.MIN) && !over.isA(SqlKind.MAX)) {
        return over;
      }
      RexNode value = over.getOperands().get(0);
      RexNode folded = fold(rex, value, rank(original.getOperands().get(0), in));
      if (countsDistinct) {
        List<RexNode> operands = new ArrayList<>(over.getOperands());
        operands.set(0, folded);
        return Rels.over(rex, over, over.getAggOperator(), over.getType(), operands);
      }
      return folded.equals(value)
          ? over
          : Rels.over(
              rex,
              over,
              over.isA(SqlKind.MIN) ? SqlStdOperatorTable.ARG_MIN : SqlStdOperatorTable.ARG_MAX,
              over.getType(),
              List.of(value, folded));
    }

    @Override
    public RexWindow visitWindow(RexWindow window) {
      return Rels.withKeys(rex, window, key -> fold(rex, key.accept(this), rank(key, in)));
    }
  }
}
