package dev.nomt4j.cli;

import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.Subcommand;
import dev.nomt4j.examples.node.Story;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

@Command(
    description = {
      "Watch a small node fork, finalise, prove and sync.",
      "Its stores are temporary, and its source is in examples/."
    },
    footer = "  nomt demo")
final class DemoCommand implements Subcommand {
  @Override
  public void run(Console console) throws IOException {
    Path directory = Files.createTempDirectory("nomt-demo");
    try {
      Story.tell(
          directory,
          line -> {
            console.println(line);
            console.flush();
          });
    } finally {
      try (Stream<Path> files = Files.walk(directory)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }
}
