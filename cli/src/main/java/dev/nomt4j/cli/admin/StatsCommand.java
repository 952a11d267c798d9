package dev.nomt4j.cli.admin;

import static java.util.stream.Collectors.joining;

import dev.nomt4j.Nomt;
import dev.nomt4j.Stats;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.command.Subcommand;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Print sizes, counts and the history window.",
    footer = "  nomt stats db --json")
public final class StatsCommand implements Subcommand {
  @Mixin StoreArgument store = new StoreArgument();

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  private record Figure(String field, String label, Object value) {
    String toJson() {
      return '"' + field + "\":" + (value instanceof Number ? value : "\"" + value + '"');
    }
  }

  @Override
  public void run(Console console) {
    try (Nomt db = store.read()) {
      List<Figure> figures = figures(db);
      if (json) {
        console.println(figures.stream().map(Figure::toJson).collect(joining(",", "{", "}")));
      } else {
        figures.forEach(
            figure -> console.println("%-16s %s".formatted(figure.label, figure.value)));
      }
    }
  }

  private static List<Figure> figures(Nomt db) {
    Stats stats = db.stats();
    return List.of(
        new Figure("scheme", "scheme", db.scheme()),
        new Figure("height", "height", db.head().height()),
        new Figure("root", "root", db.head().root()),
        new Figure("keys", "keys", stats.keys()),
        new Figure("history", "history", db.isArchive() ? "all" : stats.history()),
        new Figure("oldestHeight", "oldest height", db.oldestHeight()),
        new Figure("pageFileBytes", "page file bytes", stats.pageFileBytes()),
        new Figure("freeBytes", "of which free", stats.freeBytes()),
        new Figure("logBytes", "log bytes", stats.logBytes()));
  }
}
