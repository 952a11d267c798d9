package dev.nomt4j.cli.keys;

import dev.nomt4j.Change;
import dev.nomt4j.Nomt;
import dev.nomt4j.Snapshot;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.HeightOption;
import dev.nomt4j.cli.command.JsonOption;
import dev.nomt4j.cli.command.NegativeAnswer;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.command.Subcommand;
import dev.nomt4j.cli.input.BadInputException;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Print KEY,VALUE1,VALUE2 for each key that differs between two stores.",
      "Keys are in order, and a missing value is 'absent'. The exit code is 1 if there is any.",
      "Name one store twice to compare two of its heights. Aux is not compared."
    },
    footer = {"  nomt diff db other-db", "  nomt diff db db --at 7 --other-at 9 --json"})
public final class DiffCommand implements Subcommand {
  @Mixin StoreArgument store = new StoreArgument();

  @Parameters(index = "1", paramLabel = "DIR2", description = "The other store's directory.")
  String otherDirectory = "";

  @Mixin HeightOption at = new HeightOption();

  @Option(
      names = "--other-at",
      paramLabel = "HEIGHT",
      description = "Read an earlier height of DIR2.")
  @Nullable Long otherHeight;

  @Mixin JsonOption format = new JsonOption();

  @Override
  public void run(Console console) {
    try (Nomt db = store.read();
        Nomt otherDb = store.withDirectory(otherDirectory).read();
        Snapshot first = snapshot(db, at.height, "--at");
        Snapshot second = snapshot(otherDb, otherHeight, "--other-at")) {
      long count = 0;
      for (Iterator<Change> changes = first.diff(second).iterator(); changes.hasNext(); count++) {
        console.println(line(changes.next()));
      }
      if (count > 0) {
        throw new NegativeAnswer(count == 1 ? "1 key differs" : count + " keys differ");
      }
    }
  }

  /** Each store has a window of its own, so an error says which option it is about. */
  private static Snapshot snapshot(Nomt db, @Nullable Long height, String option) {
    try {
      return height == null ? db.snapshot() : db.snapshotAt(height);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(option + ": " + e.getMessage(), e);
    }
  }

  private String line(Change change) {
    String form = format.json ? "{\"key\":%s,\"value1\":%s,\"value2\":%s}" : "%s,%s,%s";
    return form.formatted(
        format.field(change.key()), format.field(change.before()), format.field(change.after()));
  }
}
