package dev.nomt4j.sql.internal.plan.scalar;

import com.google.common.collect.Range;
import com.google.common.collect.TreeRangeSet;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A pattern of SIMILAR TO, as a program that follows all of its alternatives at once. So a match
 * takes at most the text's length times the program's, and no stack.
 */
final class SimilarPattern {
  private static final int MAX_NESTING = 64;
  private static final int MAX_STEPS = 100_000;
  private static final Step ANY = new Step(c -> true, 1, 1);

  private static final Map<String, String> CLASSES =
      Map.of(
          "ALPHA",
          "AZaz",
          "UPPER",
          "AZ",
          "LOWER",
          "az",
          "DIGIT",
          "09",
          "ALNUM",
          "09AZaz",
          "SPACE",
          "  ",
          "WHITESPACE",
          "\t\r  ");

  /**
   * Takes a character and goes on, or without a test goes both ways. The distances are relative.
   */
  private record Step(@Nullable IntPredicate test, int next, int other) {}

  private final String text;
  private final int escape;
  private final List<Step> program;
  private int position;

  SimilarPattern(String text, int escape) {
    this.text = text;
    this.escape = escape;
    this.program = alternatives(0);
    if (position < text.length()) {
      throw invalid("has a ) without a (");
    }
  }

  boolean is(String otherText, int otherEscape) {
    return text.equals(otherText) && escape == otherEscape;
  }

  int length() {
    return program.size();
  }

  boolean matches(String subject, WorkMeter work) {
    BitSet live = new BitSet();
    live.set(0);
    follow(live);
    for (int i = 0; i < subject.length() && !live.isEmpty(); i = subject.offsetByCodePoints(i, 1)) {
      work.poll();
      BitSet next = new BitSet();
      for (int at = live.nextSetBit(0);
          at >= 0 && at < program.size();
          at = live.nextSetBit(at + 1)) {
        IntPredicate test = program.get(at).test;
        if (test != null && test.test(subject.codePointAt(i))) {
          next.set(at + 1);
        }
      }
      live = next;
      follow(live);
    }
    return live.get(program.size());
  }

  /** Adds the steps that can be reached without taking a character. */
  private void follow(BitSet live) {
    Deque<Integer> open = new ArrayDeque<>();
    live.stream().forEach(open::add);
    while (!open.isEmpty()) {
      int at = open.pop();
      if (at < program.size() && program.get(at).test == null) {
        for (int to : new int[] {at + program.get(at).next, at + program.get(at).other}) {
          if (!live.get(to)) {
            live.set(to);
            open.push(to);
          }
        }
      }
    }
  }

  private List<Step> alternatives(int depth) {
    if (depth > MAX_NESTING) {
      throw SqlState.TOO_COMPLEX.failure("a pattern nests at most " + MAX_NESTING + " deep");
    }
    List<Step> steps = new ArrayList<>();
    List<Integer> exits = new ArrayList<>();
    List<Step> last = sequence(depth);
    while (accept('|')) {
      steps.add(new Step(null, 1, last.size() + 2));
      append(steps, last);
      exits.add(steps.size());
      steps.add(ANY);
      last = sequence(depth);
    }
    append(steps, last);
    exits.forEach(
        exit -> steps.set(exit, new Step(null, steps.size() - exit, steps.size() - exit)));
    return steps;
  }

  private List<Step> sequence(int depth) {
    List<Step> steps = new ArrayList<>();
    while (position < text.length() && !sees('|') && !sees(')')) {
      append(steps, repeated(atom(depth)));
    }
    return steps;
  }

  private List<Step> atom(int depth) {
    if (accept('(')) {
      List<Step> group = alternatives(depth + 1);
      expect(')');
      return group;
    } else if (accept('%')) {
      return repeat(List.of(ANY), 0, -1);
    } else if (accept('_')) {
      return List.of(ANY);
    } else if (accept('[')) {
      return List.of(new Step(characterSet(), 1, 1));
    } else if (sees('*') || sees('+') || sees('?') || seesCount()) {
      throw invalid("repeats nothing");
    }
    int wanted = character();
    return List.of(new Step(c -> c == wanted, 1, 1));
  }

  private List<Step> repeated(List<Step> atom) {
    List<Step> steps = atom;
    if (accept('*')) {
      steps = repeat(atom, 0, -1);
    } else if (accept('+')) {
      steps = repeat(atom, 1, -1);
    } else if (accept('?')) {
      steps = repeat(atom, 0, 1);
    } else if (seesCount() && accept('{')) {
      int least = count();
      int most = !accept(',') ? least : sees('}') ? -1 : count();
      expect('}');
      if (most >= 0 && most < least) {
        throw invalid("has a count that runs backward");
      }
      steps = repeat(atom, least, most);
    }
    // To repeat as seldom as possible makes no difference to whether the whole text matches.
    accept('?');
    return steps;
  }

  /** A negative number for the most is no limit. */
  private static List<Step> repeat(List<Step> atom, int least, int most) {
    List<Step> steps = new ArrayList<>();
    for (int i = 0; !atom.isEmpty() && i < (most < 0 ? least + 1 : most); i++) {
      if (i >= least) {
        steps.add(new Step(null, 1, atom.size() + (most < 0 ? 2 : 1)));
      }
      append(steps, atom);
      if (i >= least && most < 0) {
        steps.add(new Step(null, -atom.size() - 1, 1));
      }
    }
    return steps;
  }

  private static void append(List<Step> steps, List<Step> more) {
    if (steps.size() + more.size() > MAX_STEPS) {
      throw SqlState.TOO_COMPLEX.failure(
          "a pattern has at most " + MAX_STEPS + " steps, with its counts written out");
    }
    steps.addAll(more);
  }

  private IntPredicate characterSet() {
    boolean negated = accept('^');
    TreeRangeSet<Integer> members = TreeRangeSet.create();
    do {
      int end = text.startsWith("[:", position) ? text.indexOf(":]", position + 2) : -1;
      if (end >= 0) {
        String ranges = CLASSES.get(Names.upperAscii(text.substring(position + 2, end)));
        if (ranges == null) {
          throw invalid("has an unknown class of characters");
        }
        for (int i = 0; i < ranges.length(); i += 2) {
          members.add(Range.closed((int) ranges.charAt(i), (int) ranges.charAt(i + 1)));
        }
        position = end + 2;
      } else {
        int first = character();
        int last = !text.startsWith("-]", position) && accept('-') ? character() : first;
        if (last < first) {
          throw invalid("has a range that runs backward");
        }
        members.add(Range.closed(first, last));
      }
    } while (!accept(']'));
    return c -> members.contains(c) != negated;
  }

  private boolean seesCount() {
    return sees('{') && position + 1 < text.length() && isDigit(text.charAt(position + 1));
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private int count() {
    int count = 0;
    while (position < text.length() && isDigit(text.charAt(position))) {
      count = Math.min(MAX_STEPS + 1, 10 * count + text.charAt(position++) - '0');
    }
    return count;
  }

  /** Takes a character that stands for itself, with its escape if it has one. */
  private int character() {
    if (position < text.length() && text.codePointAt(position) == escape) {
      position += Character.charCount(escape);
    }
    if (position >= text.length()) {
      throw invalid("ends too early");
    }
    int c = text.codePointAt(position);
    position += Character.charCount(c);
    return c;
  }

  private boolean sees(char special) {
    return position < text.length() && text.charAt(position) == special && special != escape;
  }

  private boolean accept(char special) {
    boolean seen = sees(special);
    position += seen ? 1 : 0;
    return seen;
  }

  private void expect(char special) {
    if (!accept(special)) {
      throw invalid("lacks a " + special);
    }
  }

  private SqlFailure invalid(String fault) {
    return SqlState.BAD_ARGUMENT.failure("the pattern " + Values.describe(text) + " " + fault);
  }
}
