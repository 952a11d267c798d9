package dev.nomt4j.sql;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The seeded choices of a grammar. */
final class Dice {
  private final Random random;

  Dice(long seed) {
    this.random = new Random(seed);
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  boolean oneIn(int chances) {
    return below(chances) == 0;
  }

  /** Picks one of the choices that bars separate. */
  String pick(String choices) {
    return pick(List.of(choices.split("\\|", -1)));
  }

  <T> T pick(List<T> choices) {
    return choices.get(below(choices.size()));
  }

  /** Now and then gives some text, and otherwise none. */
  String maybe(int oneIn, Supplier<String> text) {
    return oneIn(oneIn) ? text.get() : "";
  }

  /** Joins one item or more with commas. */
  String list(int most, Supplier<String> item) {
    return Stream.generate(item).limit(1 + below(most)).collect(Collectors.joining(", "));
  }
}
