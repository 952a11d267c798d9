package dev.nomt4j.sql.internal.parse;

import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.Numbers;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.table.ColumnType;
import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An expression: a constant that the direct path can read, or tokens for Calcite. */
public sealed interface Expression {
  /** Returns the first token, for messages. */
  Token start();

  /** A literal or a parameter. */
  sealed interface Constant extends Expression {
    @Nullable Object value(@Nullable Object[] parameters);
  }

  record Literal(Token start, @Nullable Object value) implements Constant {
    @Override
    public @Nullable Object value(@Nullable Object[] parameters) {
      return value;
    }
  }

  record Parameter(Token start) implements Constant {
    @Override
    public @Nullable Object value(@Nullable Object[] parameters) {
      return parameters[start.parameter()];
    }
  }

  /** The keyword DEFAULT. */
  record Default(Token start) implements Expression {}

  record Computed(List<Token> tokens) implements Expression {
    @Override
    public Token start() {
      return tokens.get(0);
    }
  }

  /** Reads an expression that ends at a comma, a closing parenthesis, FROM, WHERE or the end. */
  static Expression read(Tokens in) {
    int start = in.position();
    Expression simple = in.peek().is("DEFAULT") ? new Default(in.next()) : constant(in);
    if (simple != null && (endsExpression(in) || in.peek().is(")") || in.atEnd())) {
      return simple;
    }
    in.rewind(start);
    return new Computed(in.until(() -> endsExpression(in)));
  }

  private static boolean endsExpression(Tokens in) {
    return in.peek().is(",")
        || in.peek().is("WHERE")
        || (in.peek().is("FROM") && !in.peek(-1).is("DISTINCT") && !in.peek(2).is("OVER"));
  }

  /** Takes a literal or a parameter, or else nothing. */
  static @Nullable Constant constant(Tokens in) {
    Token first = in.peek();
    try {
      return switch (first.type()) {
        case PARAMETER -> new Parameter(in.next());
        case STRING -> new Literal(in.next(), first.text());
        case BLOB -> new Literal(in.next(), HexFormat.of().parseHex(first.text()));
        case NUMBER -> new Literal(in.next(), number(first.text()));
        default -> compound(in);
      };
    } catch (SqlFailure e) {
      throw first.locate(e);
    }
  }

  private static @Nullable Literal compound(Tokens in) {
    Token first = in.peek();
    if ((first.is("-") || first.is("+")) && in.peek(1).type() == Token.Type.NUMBER) {
      return new Literal(in.next(), number(first.text() + in.next().text()));
    } else if (first.is("NULL")) {
      return new Literal(in.next(), null);
    } else if (first.is("TRUE") || first.is("FALSE")) {
      return new Literal(in.next(), first.is("TRUE"));
    }
    return typed(in);
  }

  /** Takes a literal such as {@code DATE '2024-01-02'}, or else nothing. */
  private static @Nullable Literal typed(Tokens in) {
    Token first = in.peek();
    int start = in.position();
    if ((in.peek(1).type() == Token.Type.STRING
            || (in.peek(3).is("ZONE") && in.peek(4).type() == Token.Type.STRING))
        && first.isAny(Set.of("DATE", "TIME", "TIMESTAMP", "TIMESTAMPTZ", "UUID"))) {
      ColumnType type = TypeNames.read(in);
      if (type != null && in.peek().type() == Token.Type.STRING) {
        return new Literal(first, Values.convert(in.next().text(), type));
      }
    }
    in.rewind(start);
    return null;
  }

  private static Object number(String text) {
    if (text.indexOf('e') >= 0 || text.indexOf('E') >= 0) {
      return Values.convert(text, ColumnTypes.DOUBLE);
    }
    if (text.length() <= 18 && text.indexOf('.') < 0) {
      long value = Long.parseLong(text);
      return value == (int) value ? (Object) (int) value : (Object) value;
    }
    BigDecimal value = Numbers.decimal(text);
    if (value == null) {
      throw SqlState.OUT_OF_RANGE.failure("this number has too many digits");
    }
    boolean isLong = text.indexOf('.') < 0 && value.unscaledValue().bitLength() < Long.SIZE;
    return isLong ? (Object) value.longValue() : Numbers.bounded(value);
  }
}
