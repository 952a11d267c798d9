package dev.nomt4j.cli.keys;

import dev.nomt4j.Nomt;
import dev.nomt4j.Snapshot;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.HeightOption;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.command.Subcommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = "Print the height and the root.",
    footer = {"  nomt root db", "  nomt root db --at 2"})
public final class RootCommand implements Subcommand {
  @Mixin StoreArgument store = new StoreArgument();
  @Mixin HeightOption at = new HeightOption();

  @Override
  public void run(Console console) {
    try (Nomt db = store.read();
        Snapshot view = at.snapshot(db)) {
      console.println(view.head());
    }
  }
}
