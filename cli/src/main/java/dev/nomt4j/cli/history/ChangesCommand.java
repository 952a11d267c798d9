package dev.nomt4j.cli.history;

import dev.nomt4j.Nomt;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.JsonOption;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.command.Subcommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Print KEY,BEFORE,AFTER for each key that the commit of a height wrote.",
      "Keys are in order, and a missing value is 'absent'."
    },
    footer = "  nomt changes db 7")
public final class ChangesCommand implements Subcommand {
  @Mixin StoreArgument store = new StoreArgument();

  @Parameters(index = "1", paramLabel = "HEIGHT", description = "The commit's height.")
  long height;

  @Option(names = "--aux", description = "Print the changes to aux, in place of the state's.")
  boolean aux;

  @Mixin JsonOption format = new JsonOption();

  @Override
  public void run(Console console) {
    String form = format.json ? "{\"key\":%s,\"before\":%s,\"after\":%s}" : "%s,%s,%s";
    try (Nomt db = store.read()) {
      db.forEachChange(
          height,
          change -> {
            if (change.aux() == aux) {
              console.println(
                  form.formatted(
                      format.field(change.key()),
                      format.field(change.before()),
                      format.field(change.after())));
            }
          });
    }
  }
}
