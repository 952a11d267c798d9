package dev.nomt4j.cli;

import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.Subcommand;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    description = "Print the completion script for bash and zsh.",
    footer = "  source <(nomt completion)")
final class CompletionCommand implements Subcommand {
  @Override
  public void run(Console console) {
    console.println(AutoComplete.bash("nomt", Main.parser()));
  }
}
