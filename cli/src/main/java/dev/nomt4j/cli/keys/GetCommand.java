package dev.nomt4j.cli.keys;

import static dev.nomt4j.cli.input.BadInputException.quote;

import dev.nomt4j.Nomt;
import dev.nomt4j.Snapshot;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.HeightOption;
import dev.nomt4j.cli.command.NegativeAnswer;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.command.Subcommand;
import dev.nomt4j.cli.command.TextKeyOption;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.cli.output.Printable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {"Print a key's value.", "The exit code is 1 if the key is absent."},
    footer = {"  nomt get db alice --text", "  nomt get db " + Subcommand.EXAMPLE_KEY})
public final class GetCommand implements Subcommand {
  @Mixin StoreArgument store = new StoreArgument();

  @Parameters(index = "1", paramLabel = "KEY", description = "The key: hex, or text with --text.")
  String keyText = "";

  @Mixin TextKeyOption spelling = new TextKeyOption();

  @Option(names = "--aux", description = "The key is in aux, where --text does not hash it.")
  boolean aux;

  @Mixin HeightOption at = new HeightOption();

  @Override
  public void run(Console console) {
    try (Nomt db = store.read();
        Snapshot view = at.snapshot(db)) {
      byte[] key = aux ? spelling.bytes("the key", keyText) : spelling.key(keyText, db.scheme());
      byte[] value = aux ? view.aux().get(key) : view.get(key);
      if (value == null) {
        String shown = spelling.text ? quote(keyText) : Hex.format(key);
        throw new NegativeAnswer("the key " + shown + " is absent at height " + view.height());
      }
      console.println(spelling.text ? text(console, key, value) : Hex.format(value));
    }
  }

  private static String text(Console console, byte[] key, byte[] value) {
    String text = TextKeyOption.decode(value);
    if (text == null) {
      throw new BadInputException(
          "the value is not UTF-8: get it without --text, by the key " + Hex.format(key));
    }
    return console.outIsTerminal() ? Printable.escape(text) : text;
  }
}
