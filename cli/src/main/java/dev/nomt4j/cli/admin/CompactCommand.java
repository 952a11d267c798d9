package dev.nomt4j.cli.admin;

import dev.nomt4j.Nomt;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.command.Subcommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = {
      "Give free space back to the file system.",
      "It needs room for a second copy of the live data, and is safe to interrupt."
    },
    footer = "  nomt compact db")
public final class CompactCommand implements Subcommand {
  @Mixin StoreArgument store = new StoreArgument();

  @Override
  public void run(Console console) {
    try (Nomt db = store.write()) {
      console.println(db.compact());
    }
  }
}
