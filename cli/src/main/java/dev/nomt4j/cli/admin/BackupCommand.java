package dev.nomt4j.cli.admin;

import dev.nomt4j.Nomt;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.command.Subcommand;
import dev.nomt4j.cli.input.BadInputException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = "Copy the store, with its history, to a new directory.",
    footer = "  nomt backup db db-monday")
public final class BackupCommand implements Subcommand {
  @Mixin StoreArgument store = new StoreArgument();

  @Parameters(
      index = "1",
      paramLabel = "DEST",
      description = "A directory that is absent or empty.")
  Path destination = Path.of("");

  @Override
  public void run(Console console) {
    if (destination.toString().isEmpty()) {
      throw new BadInputException("DEST is empty text");
    }
    try (Nomt db = store.read()) {
      console.println(db.backup(destination));
    }
  }
}
