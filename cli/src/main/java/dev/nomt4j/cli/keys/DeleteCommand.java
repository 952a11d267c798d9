package dev.nomt4j.cli.keys;

import dev.nomt4j.Nomt;
import dev.nomt4j.Session;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.command.Subcommand;
import dev.nomt4j.cli.command.TextKeyOption;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = "Delete one key, as one commit.",
    footer = {"  nomt delete db alice --text", "  nomt delete db " + Subcommand.EXAMPLE_KEY})
public final class DeleteCommand implements Subcommand {
  @Mixin StoreArgument store = new StoreArgument();

  @Parameters(index = "1", paramLabel = "KEY", description = "The key: hex, or text with --text.")
  String keyText = "";

  @Mixin TextKeyOption spelling = new TextKeyOption();

  @Override
  public void run(Console console) {
    try (Nomt db = store.write();
        Session session = db.beginSession()) {
      SqlWarning warning = new SqlWarning(db);
      session.delete(spelling.key(keyText, db.scheme()));
      console.println(session.commit());
      warning.check(console);
    }
  }
}
