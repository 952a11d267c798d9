package dev.nomt4j.sql.internal.query;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.ColumnDef;
import dev.nomt4j.sql.internal.catalog.Relation;
import dev.nomt4j.sql.internal.catalog.SequenceDef;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.ViewDef;
import dev.nomt4j.sql.internal.parse.Token;
import dev.nomt4j.sql.internal.parse.Tokens;
import dev.nomt4j.sql.internal.value.Names;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the unquoted names that Calcite would take for keywords, such as {@code value} and {@code
 * date}. A word is a name if something has that name, and it stands where a name can.
 */
final class SoftKeywords {
  private static final Set<String> COMMON =
      Set.of(
          "VALUE",
          "KEY",
          "USER",
          "DATE",
          "TIME",
          "TIMESTAMP",
          "COUNT",
          "SUM",
          "MIN",
          "MAX",
          "AVG",
          "RANK",
          "POSITION",
          "RESULT",
          "LANGUAGE");
  private static final Set<String> BEFORE_NAME =
      Set.of(
          "SELECT",
          "DISTINCT",
          "ALL",
          "FROM",
          "JOIN",
          "ON",
          "WHERE",
          "HAVING",
          "QUALIFY",
          "BY",
          "AND",
          "OR",
          "NOT",
          "CASE",
          "WHEN",
          "THEN",
          "ELSE",
          "BETWEEN",
          "LIKE",
          "ILIKE",
          "ESCAPE",
          "IN",
          "FOR",
          "WITH",
          "RECURSIVE",
          "TABLE");
  private static final Set<String> BEFORE_DEFINITION = Set.of("WITH", "RECURSIVE");
  private static final Set<String> TAKE_A_UNIT = Set.of("EXTRACT", "TIMESTAMPADD", "TIMESTAMPDIFF");
  private static final Set<String> CONSTANTS = Set.of("PI", "UNKNOWN");
  private static final Set<String> FRAME_WORDS = Set.of("ROW", "PRECEDING", "FOLLOWING", "BY");
  private static final Set<String> SEPARATORS = Set.of("(", ",");

  private final Set<String> names = new HashSet<>();
  private final Map<String, String> declared = new HashMap<>();

  SoftKeywords(List<Token> tokens, Catalog catalog, List<ColumnDef> columns) {
    columns.forEach(column -> names.add(Names.fold(column.name())));
    Set<String> seen = new HashSet<>();
    for (Tokens in = new Tokens(tokens); !in.atEnd(); in.next()) {
      Token token = in.peek();
      if (!token.isName()) {
        continue;
      }
      boolean listed = in.peek(-1).isAny(SEPARATORS) && in.peek(1).isAny(Set.of(",", ")"));
      if (((listed || in.peek(1).is("AS")) && !token.isAny(CONSTANTS))
          || token.isAny(COMMON)
          || in.peek(-1).is("AS")) {
        names.add(Names.fold(token.text()));
      }
      if (seen.add(token.text()) || in.peek(-1).is(".")) {
        addNamesOf(
            catalog.find(
                in.peek(-1).is(".") && catalog.schemas().contains(Names.fold(in.peek(-2).text()))
                    ? in.peek(-2).text()
                    : null,
                token.text()));
      }
    }
  }

  private void addNamesOf(@Nullable Relation relation) {
    if (relation != null && !(relation instanceof SequenceDef)) {
      declare(relation.name());
      List<String> columns =
          relation instanceof ViewDef view
              ? view.columns()
              : ((TableDef) relation).columns().stream().map(ColumnDef::name).toList();
      columns.forEach(this::declare);
    }
  }

  private void declare(String name) {
    names.add(Names.fold(name));
    declared.putIfAbsent(Names.fold(name), name);
  }

  /** Returns the declared spelling of a name of a mentioned table or view, or of its columns. */
  @Nullable String declared(String name) {
    return declared.get(Names.fold(name));
  }

  /** Returns whether the next token is a word that should be quoted. */
  boolean isName(Tokens in) {
    Token word = in.peek();
    Token before = in.peek(-1);
    Token after = in.peek(1);
    if (word.type() != Token.Type.WORD || (!word.isName() && !before.is("."))) {
      return false;
    } else if (before.is(".")
        || after.is(".")
        || before.is("AS")
        || (before.isAny(BEFORE_DEFINITION) && after.is("("))) {
      return true;
    } else if (!names.contains(Names.fold(word.text()))
        || after.is("(")
        || after.is("[")
        || after.isAny(FRAME_WORDS)) {
      return false;
    } else if (after.type() == Token.Type.STRING
        || after.type() == Token.Type.NUMBER
        || (after.isAny(Set.of("WITH", "WITHOUT")) && in.peek(3).is("ZONE"))) {
      return false;
    } else if (before.is("(")
        && (in.peek(-2).isAny(TAKE_A_UNIT) || (in.peek(-2).is("OVER") && !after.is(")")))) {
      return false;
    }

    boolean endsItem = !after.isName() && after.type() != Token.Type.PARAMETER;
    return precedesOperand(before)
        || (word.isAny(COMMON) && endsItem && !before.is("JSON") && !in.peek(-2).is("KEY"));
  }

  static boolean precedesOperand(Token token) {
    return token.isAny(BEFORE_NAME)
        || (token.type() == Token.Type.SYMBOL && !token.is(")") && !token.is("]"));
  }
}
