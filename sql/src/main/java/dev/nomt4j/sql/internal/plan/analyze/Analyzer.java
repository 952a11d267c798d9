package dev.nomt4j.sql.internal.plan.analyze;

import dev.nomt4j.sql.internal.catalog.Relation;
import dev.nomt4j.sql.internal.catalog.ViewDef;
import dev.nomt4j.sql.internal.query.CalciteNames;
import dev.nomt4j.sql.internal.query.PlanRequest;
import dev.nomt4j.sql.internal.query.QueryText;
import dev.nomt4j.sql.internal.query.ResultColumn;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.avatica.util.Casing;
import org.apache.calcite.config.NullCollation;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.runtime.CalciteException;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.parser.impl.ParseException;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.tools.RelBuilderFactory;

/** Parses and validates one query and the views that it reads, and converts them to algebra. */
public final class Analyzer {
  /** The simplifier would drop such a cast. Calcite refuses it, but only with assertions on. */
  private static final RelFactories.FilterFactory FILTERS =
      (input, condition, variables) ->
          RelFactories.DEFAULT_FILTER_FACTORY.createFilter(
              input,
              RexUtil.removeNullabilityCast(input.getCluster().getTypeFactory(), condition),
              variables);

  /** Calcite's simplifier would reason about text without its collation, so it is kept out. */
  public static final RelBuilderFactory BUILDER =
      RelBuilder.proto(
          RelBuilder.Config.DEFAULT.withSimplify(false).withSimplifyValues(false), FILTERS);

  private static final int MAX_VIEW_DEPTH = 32;
  private static final int MAX_VIEW_EXPANSIONS = 2000;
  private static final SqlParser.Config PARSER =
      SqlParser.config()
          .withUnquotedCasing(Casing.UNCHANGED)
          .withCaseSensitive(false)
          .withIdentifierMaxLength(CalciteNames.MAX_LENGTH)
          .withConformance(Conformance.INSTANCE);
  private static final SqlValidator.Config VALIDATOR =
      SqlValidator.Config.DEFAULT
          .withIdentifierExpansion(true)
          .withTypeCoercionFactory(Coercions::new)
          .withDefaultNullCollation(NullCollation.LOW)
          .withConformance(Conformance.INSTANCE);
  private static final SqlToRelConverter.Config CONVERTER =
      SqlToRelConverter.config()
          .withExpand(false)
          .withTrimUnusedFields(false)
          .withDecorrelationEnabled(false)
          .withInSubQueryThreshold(Integer.MAX_VALUE)
          .withCreateValuesRel(false)
          .withRelBuilderFactory(BUILDER)
          // Merging projections would renumber the fields that a lateral join's outer row stands
          // for.
          // Dropping an aggregate of unique rows would give GROUPING the wrong type.
          .addRelBuilderConfigTransform(config -> config.withBloat(-1).withAggregateUnique(true));

  private final PlanRequest request;
  private final RelOptCluster cluster;
  private final QuerySchema tables;
  private final CalciteCatalogReader reader;
  private final QuerySize size = new QuerySize();
  private int viewDepth;
  private int viewExpansions;

  public record Analysis(RelNode rel, List<ResultColumn> columns) {}

  public Analyzer(PlanRequest request) {
    this.request = request;
    VolcanoPlanner traits = new VolcanoPlanner();
    traits.addRelTraitDef(ConventionTraitDef.INSTANCE);
    // Constants are not folded: that would compile code, and convert by Calcite's rules.
    traits.setExecutor((builder, constants, reduced) -> reduced.addAll(constants));
    this.cluster = RelOptCluster.create(traits, new RexBuilder(new CalciteTypes()));
    this.tables = new QuerySchema(request, this::expand);
    this.reader = tables.reader(cluster.getTypeFactory());
  }

  public Set<Relation> relations() {
    return tables.used();
  }

  public Analysis analyze(QueryText text) {
    try {
      SqlNode parsed = SqlParser.create(text.sql(), PARSER).parseStmt();
      if (!parsed.isA(SqlKind.QUERY)) {
        throw text.tokenAt(1).failure(SqlState.SYNTAX, "expected a query");
      }
      QuerySize.check(parsed);
      parsed.accept(new AggregateOrder());
      SqlValidator validator = new QueryValidator(reader, cluster.getTypeFactory(), VALIDATOR);
      SqlNode valid = validator.validate(WindowCalls.prepare(parsed));
      RelRoot root =
          new QueryConverter(validator, reader, cluster, CONVERTER, size)
              .convertQuery(valid, false, true);
      RelNode rel = root.project();
      List<String> names =
          root.validatedRowType.getFieldNames().stream().map(CalciteNames::restore).toList();
      return new Analysis(rel, ResultColumns.of(rel, names, text.labels()));
    } catch (SqlParseException e) {
      throw syntaxError(text, e);
    } catch (CalciteContextException e) {
      throw invalid(text, e);
    }
  }

  private static SqlFailure syntaxError(QueryText text, SqlParseException e) {
    int line = e.getPos() == null ? 1 : e.getPos().getLineNum();
    if (e.getCause() instanceof StackOverflowError overflow) {
      throw overflow;
    } else if (e.getCause() instanceof ParseException parse && parse.currentToken != null) {
      // With lookahead, the parser stops before tokens that were fine. The last it names is not.
      line = Math.max(line, e.getPos().getEndLineNum());
      boolean atEnd =
          text.isPastEnd(line)
              || String.valueOf(e.getMessage()).lines().findFirst().orElse("").contains("<EOF>");
      return text.tokenAt(line)
          .failure(
              SqlState.SYNTAX,
              atEnd ? "the statement ends too early" : "syntax error at " + text.tokenAt(line));
    }
    // Any other exception's text is not meant for users, and the parser's own lines are not theirs.
    boolean worded = e.getCause() instanceof CalciteException;
    return text.tokenAt(line)
        .failure(SqlState.SYNTAX, worded ? firstLine(e) : "syntax error at " + text.tokenAt(line));
  }

  private static SqlFailure invalid(QueryText text, CalciteContextException e) {
    String reason = firstLine(e.getCause() == null ? e : e.getCause());
    SqlState state = SqlState.INVALID;
    if (reason.contains(PlanRequest.ROW)) {
      reason = "an aggregate function is not allowed here";
    } else if (reason.matches("Column '.*' not found.*")) {
      state = SqlState.NO_SUCH_COLUMN;
    } else if (reason.matches("(Object|Table) '.*' not found.*")) {
      state = SqlState.NO_SUCH_TABLE;
    }
    return text.tokenAt(e.getPosLine())
        .failure(state, CalciteTypes.readable(CalciteNames.readable(reason)));
  }

  public static String firstLine(Throwable thrown) {
    return Objects.requireNonNullElse(thrown.getMessage(), "")
        .lines()
        .findFirst()
        .orElse("the query is not valid");
  }

  private RelNode expand(ViewDef view) {
    if (++viewDepth > MAX_VIEW_DEPTH || ++viewExpansions > MAX_VIEW_EXPANSIONS) {
      throw SqlState.TOO_COMPLEX.failure(
          "view " + view.name() + " refers to itself, or is nested too deeply");
    }
    try {
      RelNode rel = analyze(QueryText.of(view, request.catalog())).rel;
      if (rel.getRowType().getFieldCount() != view.columns().size()) {
        throw SqlState.INVALID.failure(
            "its query gives "
                + rel.getRowType().getFieldCount()
                + " columns, not "
                + view.columns().size());
      }
      return LogicalProject.create(
          rel,
          List.of(),
          cluster.getRexBuilder().identityProjects(rel.getRowType()),
          view.columns().stream().map(CalciteNames::of).toList(),
          Set.of());
    } catch (SqlFailure e) {
      throw e.state() == SqlState.TOO_COMPLEX
          ? e
          : e.state().failure("in view " + view.name() + ": " + e.reason());
    } finally {
      viewDepth--;
    }
  }
}
