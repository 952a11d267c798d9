package dev.nomt4j.cli.command;

import org.jspecify.annotations.Nullable;

/** The command worked, and its answer is no: a key is absent, a root differs, a proof is false. */
public final class NegativeAnswer extends RuntimeException {
  private static final long serialVersionUID = 1;

  public NegativeAnswer(String message) {
    super(message);
  }

  public NegativeAnswer(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
