package dev.nomt4j.cli.api;

import java.util.Comparator;
import java.util.stream.Stream;

/**
 * One thing that users may rely on, and one line of a list: {@code owner: text}.
 *
 * @param owner a module, a package, a type or a command
 */
public record ApiFact(String owner, String text) implements Comparable<ApiFact> {
  /** Starts the text of a method that users who implement the type must write. */
  static final String ABSTRACT = "method public abstract ";

  static final String PROTECTED_ABSTRACT = "method protected abstract ";
  static final String ENUM_CONSTANT = "enum constant ";
  static final String PERMITS = "permits ";

  /** Starts the text of something that a command cannot be run without. */
  static final String REQUIRED = "required ";

  private static final String SEPARATOR = ": ";
  private static final Comparator<ApiFact> ORDER =
      Comparator.comparing(ApiFact::owner).thenComparing(ApiFact::text);

  static ApiFact parse(String line) {
    String[] halves = line.split(SEPARATOR, 2);
    if (halves.length != 2) {
      throw new IllegalArgumentException("expected 'owner: text', but found '" + line + "'");
    }
    return new ApiFact(halves[0], halves[1]);
  }

  /** Returns this fact, and those that promise all that it does and ask less of users. */
  Stream<ApiFact> orLooser() {
    return Stream.of(
            text,
            text.replaceFirst("^((?:is|method) \\w+(?: static)?) final ", "$1 "),
            text.replaceFirst("^(method \\w+) abstract ", "$1 "),
            text.replaceFirst("^" + REQUIRED, ""))
        .map(looser -> new ApiFact(owner, looser));
  }

  /** Returns whether this asks something of everyone who implements or runs its owner. */
  boolean isDemand() {
    return Stream.of(ABSTRACT, PROTECTED_ABSTRACT, REQUIRED).anyMatch(text::startsWith);
  }

  /** Returns whether an exhaustive {@code switch} over its owner needs a case for this. */
  boolean isCase() {
    return text.startsWith(ENUM_CONSTANT) || text.startsWith(PERMITS);
  }

  @Override
  public int compareTo(ApiFact other) {
    return ORDER.compare(this, other);
  }

  @Override
  public String toString() {
    return owner + SEPARATOR + text;
  }
}
