package dev.nomt4j.cli.keys;

import dev.nomt4j.Nomt;
import dev.nomt4j.Snapshot;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.HeightOption;
import dev.nomt4j.cli.command.NegativeAnswer;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.command.Subcommand;
import dev.nomt4j.cli.input.Hex;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = {"Print a key's value.", "The exit code is 1 if the key is absent."},
    footer = "  nomt get db " + Subcommand.EXAMPLE_KEY)
public final class GetCommand implements Subcommand {
  @Mixin StoreArgument store = new StoreArgument();

  @Parameters(index = "1", paramLabel = "KEY", description = "The key, in hex.")
  String keyHex = "";

  @Mixin HeightOption at = new HeightOption();

  @Override
  public void run(Console console) {
    try (Nomt db = store.read();
        Snapshot view = at.snapshot(db)) {
      byte[] key = Hex.key(keyHex, db.scheme());
      byte[] value = view.get(key);
      if (value == null) {
        throw new NegativeAnswer(
            "the key " + Hex.format(key) + " is absent at height " + view.height());
      }
      console.println(Hex.format(value));
    }
  }
}
