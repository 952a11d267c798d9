package dev.nomt4j.cli.keys;

import dev.nomt4j.Nomt;
import dev.nomt4j.Session;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.command.Subcommand;
import dev.nomt4j.cli.input.Hex;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = "Delete one key, as one commit.",
    footer = "  nomt delete db " + Subcommand.EXAMPLE_KEY)
public final class DeleteCommand implements Subcommand {
  @Mixin StoreArgument store = new StoreArgument();

  @Parameters(index = "1", paramLabel = "KEY", description = "The key, in hex.")
  String keyHex = "";

  @Override
  public void run(Console console) {
    try (Nomt db = store.write();
        Session session = db.beginSession()) {
      SqlWarning warning = new SqlWarning(db);
      session.delete(Hex.key(keyHex, db.scheme()));
      console.println(session.commit());
      warning.check(console);
    }
  }
}
