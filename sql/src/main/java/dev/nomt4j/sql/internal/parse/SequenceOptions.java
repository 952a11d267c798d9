package dev.nomt4j.sql.internal.parse;

import dev.nomt4j.sql.internal.parse.Ddl.SequenceOption;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.EnumMap;
import java.util.Map;

/** Reads the settings of a sequence, or of an identity. */
final class SequenceOptions {
  private SequenceOptions() {}

  /** Takes settings up to the end or a closing parenthesis. */
  static Map<SequenceOption, Long> read(Tokens in) {
    Map<SequenceOption, Long> options = new EnumMap<>(SequenceOption.class);
    for (; !in.atEnd() && !in.peek().is(")"); in.accept(",")) {
      in.refuse("a sequence that cycles", "CYCLE");
      in.refuse("renaming a sequence", "RENAME");
      in.refuse("an owner", "OWNER");
      if (in.accept("START", "WITH") || in.accept("START")) {
        options.put(SequenceOption.START, in.integer());
      } else if (in.accept("INCREMENT", "BY") || in.accept("INCREMENT")) {
        options.put(SequenceOption.INCREMENT, in.integer());
      } else if (in.accept("MINVALUE")) {
        options.put(SequenceOption.MIN, in.integer());
      } else if (in.accept("MAXVALUE")) {
        options.put(SequenceOption.MAX, in.integer());
      } else if (in.accept("NO", "MINVALUE")) {
        options.put(SequenceOption.NO_MIN, 0L);
      } else if (in.accept("NO", "MAXVALUE")) {
        options.put(SequenceOption.NO_MAX, 0L);
      } else if (in.accept("AS")) {
        options.put(SequenceOption.TYPE_MAX, greatest(in));
      } else if (in.accept("RESTART")) {
        boolean given = in.accept("WITH") || in.peek().type() == Token.Type.NUMBER;
        options.put(
            given ? SequenceOption.RESTART_WITH : SequenceOption.RESTART, given ? in.integer() : 0);
      } else {
        skipIdle(in);
      }
    }
    return options;
  }

  private static long greatest(Tokens in) {
    Token name = in.peek();
    return switch (TypeNames.ofColumn(in).kind()) {
      case SMALLINT -> Short.MAX_VALUE;
      case INTEGER -> Integer.MAX_VALUE;
      case BIGINT -> Long.MAX_VALUE;
      default -> throw name.failure(SqlState.INVALID, "a sequence is SMALLINT, INTEGER or BIGINT");
    };
  }

  /** Takes a setting that changes nothing here. */
  private static void skipIdle(Tokens in) {
    if (in.accept("CACHE")) {
      in.integer();
    } else if (in.accept("OWNED", "BY") || in.accept("SEQUENCE", "NAME")) {
      do {
        in.name();
      } while (in.accept("."));
    } else if (!in.accept("NO", "CYCLE")) {
      throw in.expected("START, INCREMENT, MINVALUE or MAXVALUE");
    }
  }
}
