package dev.nomt4j.cli.history;

import dev.nomt4j.KeyVersion;
import dev.nomt4j.Nomt;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.JsonOption;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.command.Subcommand;
import dev.nomt4j.cli.input.Hex;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Print HEIGHT,VALUE for each height at which a key changed, newest first.",
      "The value of a delete is 'absent'."
    },
    footer = "  nomt history db " + Subcommand.EXAMPLE_KEY)
public final class HistoryCommand implements Subcommand {
  /** So many of the longest values fit in a third of a heap of 1 GiB. */
  private static final int PAGE_VALUES = 4;

  @Mixin StoreArgument store = new StoreArgument();

  @Parameters(index = "1", paramLabel = "KEY", description = "The key, in hex.")
  String keyHex = "";

  @Option(names = "--aux", description = "The key is in aux.")
  boolean aux;

  @Mixin LimitOption limit = new LimitOption();
  @Mixin JsonOption format = new JsonOption();

  @Override
  public void run(Console console) {
    long left = limit.count();
    try (Nomt db = store.read()) {
      byte[] key = aux ? Hex.parse("the key", keyHex) : Hex.key(keyHex, db.scheme());
      long from = db.head().height();
      List<KeyVersion> page;
      do {
        int size = (int) Math.min(left, PAGE_VALUES);
        page = aux ? db.auxHistory(key, from, size) : db.history(key, from, size);
        for (KeyVersion version : page) {
          console.println(line(version));
          from = version.height() - 1;
          left--;
        }
      } while (page.size() == PAGE_VALUES);
    }
  }

  private String line(KeyVersion version) {
    String value = format.field(version.value());
    return format.json
        ? "{\"height\":" + version.height() + ",\"value\":" + value + "}"
        : version.height() + "," + value;
  }
}
