package dev.nomt4j.cli.keys;

import dev.nomt4j.Nomt;
import dev.nomt4j.Session;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.CreatingCommand;
import dev.nomt4j.cli.command.DecimalValuesOption;
import dev.nomt4j.cli.command.Subcommand;
import dev.nomt4j.cli.command.TextKeyOption;
import dev.nomt4j.cli.input.state.ValueSpelling;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Set one key, as one commit.",
      "With --text or --scheme, it creates the store if there is none."
    },
    footer = {
      "  nomt put db alice 100 --text",
      "  nomt put db " + Subcommand.EXAMPLE_KEY + " 0x2a"
    })
public final class PutCommand extends CreatingCommand {
  @Parameters(index = "1", paramLabel = "KEY", description = "The key: hex, or text with --text.")
  String keyText = "";

  @Parameters(index = "2", paramLabel = "VALUE", description = "The value, likewise: 0x is empty.")
  String valueText = "";

  @Mixin TextKeyOption spelling = new TextKeyOption();
  @Mixin DecimalValuesOption decimals = new DecimalValuesOption();

  @Override
  protected void work(Console console) {
    ValueSpelling values = decimals.spelling(console::message);
    byte[] value =
        spelling.text && !values.isDecimal()
            ? spelling.bytes("the value", valueText)
            : values.read(keyText, valueText);
    boolean creates = spelling.text || scheme != null;
    try (Nomt db = creates ? open(options()) : store.open(options().createIfMissing(false));
        Session session = db.beginSession()) {
      SqlWarning warning = new SqlWarning(db);
      session.put(spelling.key(keyText, db.scheme()), value);
      console.println(session.commit());
      warning.check(console);
    }
  }
}
