package dev.nomt4j.cli.history;

import dev.nomt4j.Nomt;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.JsonOption;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.command.Subcommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Forget the heights below one, and print the oldest height that is left.",
      "Their space is reused. Compact the store to give it back to the file system."
    },
    footer = "  nomt prune db 1000")
public final class PruneCommand implements Subcommand {
  @Mixin StoreArgument store = new StoreArgument();

  @Parameters(index = "1", paramLabel = "HEIGHT", description = "The lowest height to keep.")
  long height;

  @Mixin JsonOption format = new JsonOption();

  @Override
  public void run(Console console) {
    try (Nomt db = store.write()) {
      long oldest = db.prune(height);
      db.checkpoint(); // Closing would leave the rest of the work to the next writer.
      console.println(format.json ? "{\"oldestHeight\":" + oldest + "}" : Long.toString(oldest));
    }
  }
}
