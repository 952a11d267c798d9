package dev.nomt4j.cli.history;

import dev.nomt4j.cli.input.BadInputException;
import picocli.CommandLine.Option;

/** The option of the commands that list the past, newest first. */
final class LimitOption {
  @Option(names = "--limit", paramLabel = "N", description = "At most N lines.")
  long limit = Long.MAX_VALUE;

  long count() {
    if (limit < 0) {
      throw new BadInputException("--limit must be 0 or more, not " + limit);
    }
    return limit;
  }
}
