package dev.nomt4j.sql.internal.query;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.ColumnDef;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Expression;
import dev.nomt4j.sql.internal.parse.Token;
import dev.nomt4j.sql.internal.parse.Tokens;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.table.ColumnType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A query of one statement, which keeps its plan for as long as the schema and the types of the
 * parameters stay the same. One thread uses it at a time.
 */
public final class Select {
  private static final Set<String> DRAWS = Set.of("NEXTVAL", "SETVAL", "NOMT_RESERVE");

  private final List<Token> tokens;
  private final QueryPurpose purpose;
  private final @Nullable TableDef target;
  private final List<ColumnDef> input;
  private final QueryTemplate template;
  private @Nullable Planned planned;

  private record Planned(
      Catalog catalog, List<@Nullable ColumnType> types, CalciteTranslator translator, Plan plan) {}

  private Select(
      List<Token> tokens,
      QueryPurpose purpose,
      @Nullable TableDef target,
      List<ColumnDef> input,
      boolean liftLiterals) {
    this.tokens = tokens;
    this.purpose = purpose;
    this.target = target;
    this.input = input;
    this.template = QueryTemplate.of(tokens, liftLiterals);
  }

  public static Select of(List<Token> query, QueryPurpose purpose) {
    return new Select(query, purpose, null, List.of(), true);
  }

  /**
   * Selects, for each row of a table that meets a condition, the row and some expressions. Other
   * tables may be joined to it.
   */
  public static Select fromTable(
      TableDef table,
      Token alias,
      List<List<Token>> expressions,
      List<Token> others,
      List<Token> where) {
    return new Select(
        query(PlanRequest.TARGET, alias, expressions, others, where),
        QueryPurpose.WRITE,
        table,
        List.of(),
        true);
  }

  /** Selects, for each given row that meets a condition, a null and some expressions. */
  public static Select fromRows(
      List<ColumnDef> columns, Token alias, List<List<Token>> expressions, List<Token> where) {
    return new Select(
        query(PlanRequest.input(0), alias, expressions, List.of(), where),
        QueryPurpose.WRITE,
        null,
        columns,
        true);
  }

  /** Selects a null and some expressions, for one given row of no columns. */
  public static Select ofValues(List<List<Token>> expressions) {
    return fromRows(
        List.of(), Token.of(Token.Type.NAME, PlanRequest.input(0)), expressions, List.of());
  }

  /** Returns this query with a WITH before it, if there is one. */
  public Select after(List<Token> with) {
    if (with.isEmpty()) {
      return this;
    }
    List<Token> query = new ArrayList<>(with);
    if (tokens.get(0).is("WITH")) {
      enclose(query, tokens);
    } else {
      query.addAll(tokens);
    }
    return new Select(query, purpose, target, input, true);
  }

  /**
   * Returns the first call in some tokens of one of the functions that move a sequence, if there is
   * one.
   */
  public static @Nullable Token firstDraw(List<Token> tokens) {
    for (int i = 1; i < tokens.size(); i++) {
      Token name = tokens.get(i - 1);
      if (tokens.get(i).is("(")
          && name.isName()
          && DRAWS.contains(Names.upperAscii(name.text()))
          && !declaresColumns(tokens, i)) {
        return name;
      }
    }
    return null;
  }

  /** A table's alias, or a name in WITH, may be spelt as such a function. */
  private static boolean declaresColumns(List<Token> tokens, int parenthesis) {
    Tokens in = new Tokens(tokens);
    in.rewind(parenthesis);
    return in.peek(1).isName()
        && (in.peek(-2).isAny(Set.of("WITH", "AS", ")"))
            || in.peek(-2).isName()
            || (in.peek(3).is("AS") && in.peek(4).is("(")));
  }

  private static List<Token> query(
      String from,
      Token alias,
      List<List<Token>> expressions,
      List<Token> others,
      List<Token> where) {
    List<Token> query =
        new ArrayList<>(List.of(word("SELECT"), Token.of(Token.Type.NAME, PlanRequest.ROW)));
    for (List<Token> expression : expressions) {
      query.add(Token.of(Token.Type.SYMBOL, ","));
      enclose(query, expression);
    }
    query.addAll(
        List.of(
            word("FROM"),
            Token.of(Token.Type.NAME, from),
            word("AS"),
            alias.as(Token.Type.NAME, alias.text())));
    if (!others.isEmpty()) {
      query.add(others.get(0).as(Token.Type.SYMBOL, ","));
      query.addAll(others);
    }
    if (!where.isEmpty()) {
      query.add(word("WHERE"));
      enclose(query, where);
    }
    return query;
  }

  private static Token word(String word) {
    return Token.of(Token.Type.WORD, word);
  }

  private static void enclose(List<Token> query, List<Token> expression) {
    query.add(expression.get(0).as(Token.Type.SYMBOL, "("));
    query.addAll(expression);
    query.add(expression.get(expression.size() - 1).as(Token.Type.SYMBOL, ")"));
  }

  public Plan plan(
      StatementContext context, TransactionState txState, @Nullable Object[] parameters) {
    return prepare(context, txState, template.bind(parameters)).plan;
  }

  /** Describes the plan, with the literals where they were written. */
  public String explain(
      StatementContext context, TransactionState txState, @Nullable Object[] parameters) {
    return new Select(tokens, purpose, target, input, false)
        .plan(context, txState, parameters)
        .explain();
  }

  private Planned prepare(
      StatementContext context, TransactionState txState, @Nullable Object[] parameters) {
    List<@Nullable ColumnType> types = new ArrayList<>(parameters.length);
    for (Object value : parameters) {
      types.add(value == null ? null : ColumnTypes.of(value));
    }
    Catalog catalog = txState.catalog().upTo(context.reach());
    Planned last = planned;
    if (last == null
        || last.catalog != catalog
        || !last.types.equals(types)
        || !last.plan.suits(txState)) {
      CalciteTranslator translator =
          new CalciteTranslator(catalog, parameters, target == null ? input : target.columns());
      QueryText text =
          translator.translate(
              template.tokens(), purpose == QueryPurpose.READ || purpose == QueryPurpose.DRAW);
      List<List<ColumnDef>> inputs = new ArrayList<>(List.of(input));
      translator.lists.forEach(
          list -> inputs.add(List.of(ColumnDef.plain("v", list.type(), true))));
      last =
          new Planned(
              catalog,
              types,
              translator,
              compile(context, txState, new PlanRequest(catalog, text, purpose, target, inputs)));
      planned = last;
    }
    return last;
  }

  /**
   * The planner knows no place for a form that it lacks, so that is placed at the query's start.
   */
  private Plan compile(StatementContext context, TransactionState txState, PlanRequest request) {
    try {
      return context.plans().plan(request, txState);
    } catch (SqlFailure e) {
      Token start =
          tokens.stream()
              .filter(token -> !token.source().isEmpty())
              .findFirst()
              .orElse(tokens.get(0));
      throw e.state() == SqlState.NOT_SUPPORTED ? start.locate(e) : e;
    }
  }

  public Rows run(
      StatementContext context,
      TransactionState txState,
      @Nullable Object[] parameters,
      List<@Nullable Object[]> rows) {
    @Nullable Object[] operands = template.bind(parameters);
    Planned ready = prepare(context, txState, operands);
    return new Rows(
        ready.plan.columns(),
        ready.plan.run(new RunArguments(context, txState, ready.translator, operands, rows)),
        true);
  }

  private static final class RunArguments implements Plan.Arguments {
    private final StatementContext context;
    private final TransactionState txState;
    private final CalciteTranslator translator;
    private final @Nullable Object[] parameters;
    private final List<@Nullable Object[]> rows;

    RunArguments(
        StatementContext context,
        TransactionState txState,
        CalciteTranslator translator,
        @Nullable Object[] parameters,
        List<@Nullable Object[]> rows) {
      this.context = context;
      this.txState = txState;
      this.translator = translator;
      this.parameters = parameters;
      this.rows = rows;
    }

    @Override
    public TransactionState txState() {
      return txState;
    }

    @Override
    public StatementContext context() {
      return context;
    }

    @Override
    public @Nullable Object parameter(int index) {
      return parameters[index];
    }

    @Override
    public int count(int index) {
      Token token = translator.counts.get(index);
      Object value = parameters[token.parameter()];
      long count = value == null ? -1 : (Long) Values.convert(value, ColumnTypes.BIGINT);
      if (count < 0) {
        throw token.failure(
            SqlState.BAD_ARGUMENT, "a count of rows cannot be " + Values.describe(value));
      }
      return (int) Math.min(count, Integer.MAX_VALUE);
    }

    @Override
    public List<@Nullable Object[]> input(int index) {
      if (index == 0) {
        return rows;
      }
      CalciteTranslator.LongList list = translator.lists.get(index - 1);
      List<@Nullable Object[]> values = new ArrayList<>();
      for (Expression.Constant constant : list.values()) {
        Object value = constant.value(parameters);
        values.add(
            new @Nullable Object[] {value == null ? null : Values.convert(value, list.type())});
      }
      return values;
    }
  }
}
