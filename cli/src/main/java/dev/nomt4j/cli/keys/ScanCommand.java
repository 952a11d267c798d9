package dev.nomt4j.cli.keys;

import dev.nomt4j.Entry;
import dev.nomt4j.KeyRange;
import dev.nomt4j.Nomt;
import dev.nomt4j.Scan;
import dev.nomt4j.Snapshot;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.HeightOption;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.command.Subcommand;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.Hex;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Print KEY,VALUE for each key, in key order.",
      "The output is a state file, which import reads."
    },
    footer = {"  nomt scan db --prefix 0xab --limit 10", "  nomt scan db > state.csv"})
public final class ScanCommand implements Subcommand {
  @Mixin StoreArgument store = new StoreArgument();

  @Option(names = "--prefix", paramLabel = "HEX", description = "Only the keys that start so.")
  String prefixHex = "";

  @Option(names = "--limit", paramLabel = "N", description = "At most N keys.")
  long limit = Long.MAX_VALUE;

  @Mixin HeightOption at = new HeightOption();

  @Override
  public void run(Console console) {
    if (limit < 0) {
      throw new BadInputException("--limit must be 0 or more, not " + limit);
    }
    try (Nomt db = store.read();
        Snapshot view = at.snapshot(db);
        Scan scan = view.scan(KeyRange.prefix(Hex.prefix(prefixHex, db.scheme())))) {
      for (long count = 0; count < limit && scan.hasNext(); count++) {
        Entry entry = scan.next();
        console.println(Hex.format(entry.key()) + "," + Hex.format(entry.value()));
      }
    }
  }
}
