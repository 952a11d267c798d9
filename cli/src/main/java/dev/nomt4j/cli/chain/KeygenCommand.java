package dev.nomt4j.cli.chain;

import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.Subcommand;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.Hex;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Make a key that signs a chain's transactions, and print its public key.",
      "Only its owner can read the file, and a file that exists is never overwritten."
    },
    footer = {"  nomt keygen alice.key", "  nomt keygen alice.key --show"})
public final class KeygenCommand implements Subcommand {
  @Parameters(index = "0", paramLabel = "FILE", description = "Where to keep the private key.")
  String fileName = "";

  @Option(names = "--show", description = "Print the public key of a FILE that exists.")
  boolean show;

  @Override
  public void run(Console console) throws IOException {
    if (fileName.isEmpty()) {
      throw new BadInputException("FILE is empty text");
    }
    Path file = Path.of(fileName);
    console.println(Hex.format((show ? KeyFile.read(file) : KeyFile.create(file)).publicKey()));
  }
}
