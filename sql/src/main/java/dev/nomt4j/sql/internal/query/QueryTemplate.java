package dev.nomt4j.sql.internal.query;

import dev.nomt4j.sql.internal.parse.Expression;
import dev.nomt4j.sql.internal.parse.Token;
import dev.nomt4j.sql.internal.parse.Tokens;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A query with its parameters numbered from 0, and its operands' literals made parameters too, so
 * that statements which differ only in those share a plan.
 *
 * @param operands what each question mark stands for
 */
record QueryTemplate(List<Token> tokens, List<Expression.Constant> operands) {
  private static final Set<String> OPERATORS =
      Set.of("=", "<", ">", "<=", ">=", "<>", "!=", "*", "/", "%", "||", "BETWEEN");
  private static final Set<String> FRAME_BOUNDS = Set.of("PRECEDING", "FOLLOWING");
  private static final Set<String> SIGNS = Set.of("+", "-");

  /** With these, Calcite matches expressions by their text, which two parameters do not share. */
  private static final Set<String> MATCHING = Set.of("GROUP", "DISTINCT");

  static QueryTemplate of(List<Token> query, boolean liftLiterals) {
    boolean lifting = liftLiterals && query.stream().noneMatch(token -> token.isAny(MATCHING));
    List<Token> tokens = new ArrayList<>();
    List<Expression.Constant> operands = new ArrayList<>();
    for (Tokens in = new Tokens(query); !in.atEnd(); ) {
      Token token = in.peek();
      Expression.Constant operand =
          token.type() == Token.Type.PARAMETER || (lifting && isOperand(in))
              ? Expression.constant(in)
              : null;
      if (operand == null) {
        tokens.add(in.next());
      } else {
        tokens.add(token.asParameter(operands.size()));
        operands.add(operand);
      }
    }
    return new QueryTemplate(tokens, operands);
  }

  private static boolean isOperand(Tokens in) {
    Token before = in.peek(-1);
    if (!isLiteral(in.peek()) || isLiteral(in.peek(1)) || in.peek(1).isAny(FRAME_BOUNDS)) {
      return false;
    } else if (before.isAny(SIGNS)) {
      Token left = in.peek(-2);
      return (left.isName() && !left.is("INTERVAL"))
          || left.is(")")
          || isLiteral(left)
          || left.type() == Token.Type.PARAMETER;
    }
    return before.isAny(OPERATORS)
        || (before.is("(") && (in.peek(1).isAny(OPERATORS) || in.peek(1).isAny(SIGNS)))
        || (before.is("AND") && in.peek(-3).is("BETWEEN"));
  }

  private static boolean isLiteral(Token token) {
    return token.type() == Token.Type.NUMBER
        || token.type() == Token.Type.STRING
        || token.type() == Token.Type.BLOB;
  }

  @Nullable Object[] bind(@Nullable Object[] parameters) {
    @Nullable Object[] values = new Object[operands.size()];
    Arrays.setAll(values, i -> operands.get(i).value(parameters));
    return values;
  }
}
