package dev.nomt4j.cli.keys;

import dev.nomt4j.Nomt;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.command.Subcommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = "Undo the last commits, within the history window.",
    footer = "  nomt rollback db 2")
public final class RollbackCommand implements Subcommand {
  @Mixin StoreArgument store = new StoreArgument();

  @Parameters(index = "1", paramLabel = "N", description = "How many commits to undo.")
  int commits;

  @Override
  public void run(Console console) {
    try (Nomt db = store.write()) {
      console.println(db.rollback(commits));
    }
  }
}
