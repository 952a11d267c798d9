package dev.nomt4j.cli.history;

import dev.nomt4j.Nomt;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.JsonOption;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.command.Subcommand;
import dev.nomt4j.trie.Root;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = {
      "Print HEIGHT ROOT CHANGES for each commit that the store keeps, newest first.",
      "CHANGES is the number of keys that it wrote to the state."
    },
    footer = "  nomt log db --limit 10")
public final class LogCommand implements Subcommand {
  @Mixin StoreArgument store = new StoreArgument();
  @Mixin LimitOption limit = new LimitOption();
  @Mixin JsonOption format = new JsonOption();

  @Override
  public void run(Console console) {
    long count = limit.count();
    try (Nomt db = store.read()) {
      for (long height = db.head().height(); height > db.oldestHeight() && count-- > 0; height--) {
        long[] changes = {0};
        db.forEachChange(height, change -> changes[0] += change.aux() ? 0 : 1);
        Root root = db.headAt(height).root();
        console.println(
            format.json
                ? "{\"height\":"
                    + height
                    + ",\"root\":\""
                    + root
                    + "\",\"changes\":"
                    + changes[0]
                    + "}"
                : height + " " + root + " " + changes[0]);
      }
    }
  }
}
