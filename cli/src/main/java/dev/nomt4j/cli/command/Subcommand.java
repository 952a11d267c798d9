package dev.nomt4j.cli.command;

import java.io.IOException;
import java.sql.SQLException;

/**
 * One command. Picocli fills its fields, and it reports failure by throwing: see {@link
 * CommandFailure}.
 */
public interface Subcommand {
  /** A key for the examples in the help. */
  String EXAMPLE_KEY = "0x0000000000000000000000000000000000000000000000000000000000000001";

  void run(Console console) throws IOException, SQLException;
}
