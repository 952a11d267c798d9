package dev.nomt4j.cli.admin;

import dev.nomt4j.CheckReport;
import dev.nomt4j.Nomt;
import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.NegativeAnswer;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.command.Subcommand;
import dev.nomt4j.cli.output.Printable;
import dev.nomt4j.sql.SqlDatabase;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Read everything, and look for damage.",
      "Covers checksums, key order, free space, the root recomputed from the values, and SQL",
      "indexes. The exit code is 1 if anything is wrong."
    },
    footer = {"  nomt check db", "  nomt check db --rebuild"})
public final class CheckCommand implements Subcommand {
  @Mixin StoreArgument store = new StoreArgument();

  @Option(
      names = "--rebuild",
      description = "First rebuild what is derived: the trie's pages and SQL indexes.")
  boolean rebuild;

  @Override
  public void run(Console console) throws SQLException {
    try (Nomt db = rebuild ? store.write() : store.read()) {
      if (rebuild) {
        db.rebuildTrie();
        if (SqlDatabase.holdsTables(db)) {
          SqlDatabase.on(db).rebuildIndexes();
        }
      }
      CheckReport report = db.check();
      List<String> problems = new ArrayList<>(report.problems());
      if (report.isSound() && SqlDatabase.holdsTables(db)) {
        problems.addAll(SqlDatabase.on(db).checkIndexes());
      }
      console.println("height       " + report.head().height());
      console.println("root         " + report.head().root());
      console.println("state keys   " + report.stateKeys());
      console.println("aux keys     " + report.auxKeys());
      console.println("pages        " + report.pages());
      console.println("log records  " + report.logRecords());
      problems.forEach(problem -> console.println("problem      " + Printable.escape(problem)));
      if (!problems.isEmpty()) {
        throw new NegativeAnswer("the store is damaged: " + problems.get(0));
      }
      console.println("ok");
    } catch (StoreDamagedException e) {
      // Here damage is the answer, and not the cause of a failure.
      throw new NegativeAnswer(String.valueOf(e.getMessage()));
    }
  }
}
