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
  private static final int MAX_PAGE_VALUES = 4;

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
    // A page is limited to a third of the heap, and its values may be of the longest.
    long fitting = Runtime.getRuntime().maxMemory() / 4 / Nomt.MAX_VALUE_BYTES;
    long pageValues = Math.max(1, Math.min(fitting, MAX_PAGE_VALUES));
    try (Nomt db = store.read()) {
      byte[] key = aux ? Hex.parse("the key", keyHex) : Hex.key(keyHex, db.scheme());
      long from = db.head().height();
      List<KeyVersion> page;
      do {
        int size = (int) Math.min(left, pageValues);
        page = aux ? db.auxHistory(key, from, size) : db.history(key, from, size);
        for (KeyVersion version : page) {
          console.println(line(version));
          from = version.height() - 1;
          left--;
        }
      } while (page.size() == pageValues);
    }
  }

  private String line(KeyVersion version) {
    String value = format.field(version.value());
    return format.json
        ? "{\"height\":" + version.height() + ",\"value\":" + value + "}"
        : version.height() + "," + value;
  }
}
