package dev.nomt4j.sql.internal.query;

import dev.nomt4j.sql.internal.parse.Token;
import dev.nomt4j.sql.internal.parse.Tokens;
import dev.nomt4j.sql.internal.value.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * Translates GROUPS frames, which Calcite's parser lacks. One with an offset becomes ROWS, with a
 * mark around each offset. One without is the same as RANGE.
 */
public final class GroupsFrames {
  /** The function that marks an offset. */
  public static final String MARK = Names.HIDDEN + "GROUPS";

  private static final Set<String> DIRECTIONS = Set.of("PRECEDING", "FOLLOWING");

  private GroupsFrames() {}

  static List<Token> translate(List<Token> query) {
    List<Token> out = new ArrayList<>(query.size());
    for (Tokens in = new Tokens(query); !in.atEnd(); ) {
      int start = in.position();
      List<Token> frame = isUnit(in) ? frame(in) : List.of();
      if (frame.isEmpty()) {
        in.rewind(start);
        out.add(in.next());
      }
      out.addAll(frame);
    }
    return out;
  }

  /** GROUPS can also be a name, but not where it follows a whole expression. */
  private static boolean isUnit(Tokens in) {
    Token word = in.peek();
    Token before = in.peek(-1);
    return word.type() == Token.Type.WORD
        && word.is("GROUPS")
        && (!SoftKeywords.precedesOperand(before)
            || (before.is("(") && (in.peek(-2).is("OVER") || in.peek(-2).is("AS"))));
  }

  /** Returns the frame that starts here, or nothing if none does. */
  private static List<Token> frame(Tokens in) {
    Token unit = in.next();
    List<Token> frame = new ArrayList<>();
    boolean between = in.peek().is("BETWEEN");
    if (between) {
      frame.add(in.next());
    }
    if (!bound(in, frame)) {
      return List.of();
    } else if (between && in.peek().is("AND")) {
      frame.add(in.next());
      if (!bound(in, frame)) {
        return List.of();
      }
    }
    boolean counts = frame.stream().anyMatch(token -> token.text().equals(MARK));
    frame.add(0, unit.as(Token.Type.WORD, counts ? "ROWS" : "RANGE"));
    return frame;
  }

  private static boolean bound(Tokens in, List<Token> frame) {
    if ((in.peek().is("CURRENT") && in.peek(1).is("ROW"))
        || (in.peek().is("UNBOUNDED") && in.peek(1).isAny(DIRECTIONS))) {
      frame.add(in.next());
      frame.add(in.next());
      return true;
    }
    Token first = in.peek();
    BooleanSupplier ends = () -> in.peek().isAny(DIRECTIONS) || in.peek().is(",");
    if (in.atEnd() || first.is(")") || ends.getAsBoolean()) {
      return false;
    }
    List<Token> offset = in.until(ends);
    if (!in.peek().isAny(DIRECTIONS)) {
      return false;
    }
    frame.add(first.as(Token.Type.NAME, MARK));
    frame.add(first.as(Token.Type.SYMBOL, "("));
    frame.addAll(offset);
    frame.add(first.as(Token.Type.SYMBOL, ")"));
    frame.add(in.next());
    return true;
  }
}
