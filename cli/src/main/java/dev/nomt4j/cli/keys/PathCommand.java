package dev.nomt4j.cli.keys;

import dev.nomt4j.Nomt;
import dev.nomt4j.Snapshot;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.HeightOption;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.command.Subcommand;
import dev.nomt4j.cli.command.TextKeyOption;
import dev.nomt4j.cli.input.Hex;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Draw a key's way down the trie.",
      "Each line is a branch node: its depth, the key's bit, and the hash of the other half."
    },
    footer = {"  nomt path db alice --text", "  nomt path db " + Subcommand.EXAMPLE_KEY})
public final class PathCommand implements Subcommand {
  @Mixin StoreArgument store = new StoreArgument();

  @Parameters(index = "1", paramLabel = "KEY", description = "The key: hex, or text with --text.")
  String keyText = "";

  @Mixin TextKeyOption spelling = new TextKeyOption();
  @Mixin HeightOption at = new HeightOption();

  @Override
  public void run(Console console) {
    try (Nomt db = store.read();
        Snapshot view = at.snapshot(db)) {
      byte[] key = spelling.key(keyText, db.scheme());
      console.println("key  " + Hex.format(key));
      console.println("root " + view.root());
      new PathDrawing(key, spelling, console::println).draw(view.prove(key));
    }
  }
}
