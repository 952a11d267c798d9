package dev.nomt4j.sql.internal.ddl;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.Relation;
import dev.nomt4j.sql.internal.catalog.ViewDef;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Lexer;
import dev.nomt4j.sql.internal.parse.Token;
import dev.nomt4j.sql.internal.query.CanonicalText;
import dev.nomt4j.sql.internal.query.Plan;
import dev.nomt4j.sql.internal.query.QueryPurpose;
import dev.nomt4j.sql.internal.query.ResultColumn;
import dev.nomt4j.sql.internal.query.Select;
import dev.nomt4j.sql.internal.query.StatementContext;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The columns of views, and what becomes of views when a table is altered. */
public final class Views {
  private Views() {}

  /** Names a column that has no name by its expression, as canonical text. */
  static List<String> columnNames(Plan plan, List<Token> query, Catalog catalog) {
    List<String> names = new ArrayList<>();
    for (ResultColumn column : plan.columns()) {
      String label = column.label();
      boolean named =
          label.startsWith("EXPR$")
              || query.stream().anyMatch(token -> token.isName() && token.text().equals(label))
              || column.origin() != null
              || !query.get(0).source().contains(label);
      String name = named ? label : CanonicalText.ofPart(Lexer.stored(label), query, catalog);
      names.add(
          name.length() > Names.MAX_LENGTH || name.chars().anyMatch(c -> c < ' ')
              ? "EXPR$" + names.size()
              : name);
    }
    return names;
  }

  static ViewDef checked(ViewDef view) {
    Set<String> seen = new HashSet<>();
    for (String column : view.columns()) {
      if (!seen.add(Names.fold(column))) {
        throw SqlState.COLUMN_EXISTS.failure(
            "view " + view.name() + " has two columns named " + column);
      }
    }
    return view;
  }

  /** Returns the views, each after those that it reads, and last those that are broken. */
  public static List<ViewDef> inOrder(StatementContext context, TransactionState txState) {
    Map<ViewDef, Integer> reach = new LinkedHashMap<>();
    for (Relation relation : txState.catalog().relations()) {
      if (relation instanceof ViewDef view) {
        Plan plan = planIfValid(view, context, txState);
        // A view reads more relations than any view beneath it.
        reach.put(view, plan == null ? Integer.MAX_VALUE : plan.relations().size());
      }
    }
    return reach.entrySet().stream()
        .sorted(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .toList();
  }

  /**
   * Refuses an alteration that breaks a view on its table's tier. Other views may be on one node
   * only, and so have no say. One that selects a star follows its table's columns. With CASCADE, a
   * view that would break is dropped.
   */
  static TransactionState keepWorking(
      StatementContext context,
      TransactionState before,
      TransactionState after,
      Relation table,
      boolean cascade) {
    TransactionState txState = after;
    for (ViewDef view : inOrder(context, before)) {
      Plan old = planIfValid(view, context, before);
      try {
        if (old != null && old.relations().contains(table)) {
          txState = follow(view, labels(old), labels(plan(view, context, txState)), txState);
        }
      } catch (SqlFailure e) {
        if (cascade) {
          txState = txState.with(txState.catalog().without(view));
        } else if (view.tier() == table.tier()) {
          throw SqlState.DEPENDENT_OBJECTS.failure(
              "this would break the view " + view.name() + ": " + e.reason());
        }
      }
    }
    return txState;
  }

  /** Returns the views that read any of some relations, directly or through other views. */
  static List<ViewDef> readingAny(
      Set<Relation> relations, StatementContext context, TransactionState txState) {
    return inOrder(context, txState).stream()
        .filter(
            view -> {
              Plan plan = planIfValid(view, context, txState);
              return plan != null && !Collections.disjoint(plan.relations(), relations);
            })
        .toList();
  }

  private static TransactionState follow(
      ViewDef view, List<String> oldLabels, List<String> labels, TransactionState txState) {
    if (labels.equals(oldLabels)) {
      return txState;
    }
    List<String> columns =
        labels.stream()
            .map(
                label ->
                    oldLabels.contains(label)
                        ? view.columns().get(oldLabels.indexOf(label))
                        : label)
            .toList();
    ViewDef changed = new ViewDef(view.tier(), view.schema(), view.name(), columns, view.query());
    return txState.with(txState.catalog().with(checked(changed)));
  }

  /** Calcite numbers an unnamed column by its place, which a star before it changes. */
  private static List<String> labels(Plan plan) {
    int[] unnamed = {0};
    return plan.columns().stream()
        .map(column -> column.label().startsWith("EXPR$") ? "EXPR$" + unnamed[0]++ : column.label())
        .toList();
  }

  private static Plan plan(ViewDef view, StatementContext context, TransactionState txState) {
    return Select.of(Lexer.stored(view.query()), QueryPurpose.WRITE)
        .plan(context.within(view.tier()), txState, new Object[0]);
  }

  private static @Nullable Plan planIfValid(
      ViewDef view, StatementContext context, TransactionState txState) {
    try {
      Plan plan = plan(view, context, txState);
      return plan.columns().size() == view.columns().size() ? plan : null;
    } catch (SqlFailure brokenAlready) {
      return null;
    }
  }
}
