package dev.nomt4j.cli.input.script;

import static dev.nomt4j.cli.input.BadInputException.quote;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.script.DumpedColumn.Form;
import dev.nomt4j.cli.input.script.Lexeme.Sort;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The output of sqlite3's {@code .dump}. SQLite lets a column hold any value, so a declared type is
 * kept only where the values bear it out.
 */
final class SqliteDump extends DumpReader {
  private static final Pattern SIZED_DECIMAL =
      Pattern.compile("\\w+ \\( (\\d{1,2})(?: , (\\d{1,2}))? \\)");
  private static final Pattern UNISTR_ESCAPE = Pattern.compile("\\\\(?:\\\\|u(\\p{XDigit}{4}))");
  private static final Pattern NOW = Pattern.compile("(?i)\\( datetime \\( 'now' \\) \\)");

  private final DumpLexer lexer;

  SqliteDump(SqlFile source) {
    super(source);
    this.lexer = new DumpLexer(source, false);
  }

  @Override
  boolean readNext() throws IOException {
    if (source.text().peek(0) < 0) {
      throw new BadInputException("the dump is cut short: it does not end with COMMIT");
    }
    Phrase statement = lexer.statement();
    if (statement.accept("COMMIT")) {
      return false;
    } else if (statement.accept("PRAGMA")) {
      dump.passOver("PRAGMA " + statement.next().text());
    } else if (statement.accept("INSERT", "INTO")) {
      readInsert(statement);
    } else if (statement.accept("CREATE", "TABLE")) {
      readTable(statement);
    } else if (statement.startsWith("CREATE")) {
      defer(statement);
    } else if (statement.accept("ANALYZE")) {
      dump.passOver("ANALYZE");
    } else if (statement.accept("ROLLBACK")) {
      throw new BadInputException(
          "sqlite3 met errors while it wrote this dump, and ends it with ROLLBACK");
    } else if (!statement.accept("BEGIN")
        && !statement.accept("DELETE", "FROM", "sqlite_sequence")) {
      throw notOfADump(statement);
    }
    return true;
  }

  private void readTable(Phrase statement) {
    int nameAt = statement.startsWith("IF", "NOT", "EXISTS") ? 3 : 0;
    if (isOwn(statement.peek(nameAt).text())) {
      return;
    }
    DumpedTable table = createTable(statement);
    table.columns().forEach(SqliteDump::nameTheClock);
    List<DumpedColumn> key = table.primaryKey();
    boolean hasRowid = statement.rest().stream().noneMatch(word -> word.is("ROWID"));
    statement.parts().forEach(option -> dump.passOver(option.sql().toUpperCase(Locale.ROOT)));
    if (hasRowid && key.size() == 1 && key.get(0).declared.equals("INTEGER")) {
      key.get(0).identity = 1L;
    }
  }

  /** In SQLite, {@code datetime('now')} is {@code CURRENT_TIMESTAMP}. */
  private static void nameTheClock(DumpedColumn column) {
    if (column.defaultSql != null && NOW.matcher(column.defaultSql).matches()) {
      column.defaultSql = "CURRENT_TIMESTAMP";
    }
  }

  private static boolean isOwn(String table) {
    return table.toLowerCase(Locale.ROOT).startsWith("sqlite_");
  }

  private void readInsert(Phrase statement) {
    String name = statement.peek(0).text();
    if (!isOwn(name)) {
      insert(statement);
    } else if (statement.accept("sqlite_sequence", "VALUES", "(")) {
      DumpedTable table = table(statement.next().text());
      statement.expect(",");
      if (table != null && !table.primaryKey().isEmpty()) {
        table.primaryKey().get(0).identity = wholeNumber(statement) + 1;
      }
    } else if (!name.startsWith("sqlite_stat")) {
      throw new BadInputException(
          "virtual tables are not supported: dump the other tables by name");
    }
  }

  /** Line breaks come as {@code replace('a\nb', '\n', char(10))}, or later as {@code unistr}. */
  @Override
  @Nullable Lexeme literal(Phrase value) {
    if (value.accept("replace")) {
      List<String> parts = value.group().parts().stream().map(this::string).toList();
      if (parts.size() != 3) {
        throw new BadInputException("replace takes three values");
      }
      return new Lexeme(Sort.STRING, parts.get(0).replace(parts.get(1), parts.get(2)));
    } else if (value.accept("char")) {
      return new Lexeme(Sort.STRING, String.valueOf((char) wholeNumber(value.group())));
    } else if (value.accept("unistr")) {
      return new Lexeme(
          Sort.STRING,
          UNISTR_ESCAPE.matcher(string(value.group())).replaceAll(SqliteDump::unescape));
    }
    Lexeme plain = plainLiteral(value);
    boolean isReal =
        plain != null && plain.sort() == Sort.NUMBER && !plain.text().matches("-?\\d+");
    return plain != null && isReal ? new Lexeme(Sort.NUMBER, shortest(plain.text())) : plain;
  }

  private String string(Phrase value) {
    Lexeme text = literal(value);
    if (text == null) {
      throw new BadInputException("expected a string, not NULL");
    }
    return text.text();
  }

  private static String unescape(MatchResult escape) {
    char c = escape.group(1) == null ? '\\' : (char) Integer.parseInt(escape.group(1), 16);
    return Matcher.quoteReplacement(String.valueOf(c));
  }

  /** SQLite writes 0.99 as 0.98999999999999999111. This gives the same digits on every JDK. */
  private static String shortest(String numeral) {
    double value =
        DumpLexer.NUMERAL.matcher(numeral).matches() ? Double.parseDouble(numeral) : Double.NaN;
    if (!Double.isFinite(value)) {
      throw new BadInputException(quote(numeral) + " is not a finite number");
    }
    BigDecimal rounded = BigDecimal.ZERO;
    for (int digits = 15; rounded.doubleValue() != value; digits++) {
      rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    }
    return rounded.scale() == 0 ? rounded + ".0" : rounded.toString();
  }

  @Override
  void finish() {}

  @Override
  String typeOf(DumpedColumn column) {
    String declared = declaredType(column);
    if (declared != null) {
      return declared;
    }
    String type = typeOfValues(column);
    dump.remarks.add("column " + column + " is made " + type + ", to suit its values");
    return type;
  }

  /** Goes by SQLite's rules of affinity, and returns null if the values do not fit. */
  private static @Nullable String declaredType(DumpedColumn column) {
    String name = column.declared;
    boolean numbers = column.hasOnly(Form.BIT, Form.INTEGER, Form.REAL);
    if (name.contains("INT")) {
      return column.hasOnly(Form.BIT, Form.INTEGER) ? "BIGINT" : null;
    } else if (name.matches(".*(CHAR|CLOB|TEXT).*")) {
      return column.forms.contains(Form.BLOB) ? null : "TEXT";
    } else if (name.contains("BLOB")) {
      return column.hasOnly(Form.BLOB) ? "BLOB" : null;
    } else if (name.matches(".*(REAL|FLOA|DOUB).*")) {
      return numbers ? "DOUBLE" : null;
    } else if (column.isDecimal()) {
      return numbers ? decimal(column) : null;
    }
    return switch (name) {
      case "BOOL", "BOOLEAN" -> column.hasOnly(Form.BIT) ? "BOOLEAN" : null;
      case "DATE" -> column.hasOnly(Form.DATE) ? name : null;
      case "TIME" -> column.hasOnly(Form.TIME) ? name : null;
      case "DATETIME", "TIMESTAMP" ->
          column.hasOnly(Form.DATE, Form.TIMESTAMP) ? "TIMESTAMP" : null;
      default -> null;
    };
  }

  private static @Nullable String decimal(DumpedColumn column) {
    Matcher sizes = SIZED_DECIMAL.matcher(column.declared);
    if (!sizes.matches()) {
      return null;
    }
    int precision = Integer.parseInt(sizes.group(1));
    int scale = sizes.group(2) == null ? 0 : Integer.parseInt(sizes.group(2));
    return column.scale <= scale && column.wholeDigits <= precision - scale
        ? "DECIMAL(" + precision + ", " + scale + ")"
        : null;
  }

  private static String typeOfValues(DumpedColumn column) {
    if (column.forms.contains(Form.BLOB)) {
      if (column.hasOnly(Form.BLOB)) {
        return "BLOB";
      }
      throw new BadInputException("column " + column + " holds both blobs and other values");
    } else if (!column.hasOnly(Form.BIT, Form.INTEGER, Form.REAL)) {
      return "TEXT";
    } else if (column.isDecimal()) {
      boolean fits = column.wholeDigits + column.scale <= DumpedColumn.MAX_DIGITS;
      return fits ? column.measuredDecimal() : "DOUBLE";
    } else if (column.forms.isEmpty()) {
      return "TEXT";
    } else if (column.forms.contains(Form.REAL)) {
      return column.exceedsDouble ? "TEXT" : "DOUBLE";
    }
    return "BIGINT";
  }
}
