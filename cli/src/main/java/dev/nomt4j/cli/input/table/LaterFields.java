package dev.nomt4j.cli.input.table;

import dev.nomt4j.cli.input.BadInputException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The fields of a column that are still to come, one of which may settle how it is spelt. */
interface LaterFields {
  LaterFields NONE = enough -> {};

  /** Shows the fields in order, until one is {@code enough}. */
  void lookUntil(Predicate<String> enough);

  /**
   * Gives the fields to a parser on trial until it has seen enough. What it cannot read is left for
   * the field's own turn.
   */
  default void tryUntil(Consumer<String> trial, BooleanSupplier settled) {
    lookUntil(
        field -> {
          try {
            trial.accept(field);
          } catch (BadInputException e) {
            return settled.getAsBoolean();
          }
          return settled.getAsBoolean();
        });
  }
}
