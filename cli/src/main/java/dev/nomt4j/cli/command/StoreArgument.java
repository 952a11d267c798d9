package dev.nomt4j.cli.command;

import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.cli.input.BadInputException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The store that a command works on. */
public final class StoreArgument {
  @Parameters(index = "0", paramLabel = "DIR", description = "The store's directory.")
  public String directory = "";

  @Option(
      names = "--memory",
      paramLabel = "MIB",
      order = 99,
      description = "The memory budget (default: 256, or a quarter of a small heap).")
  @Nullable Integer memoryMib;

  /** Returns a second store of the same command, with a budget of the same size. */
  public StoreArgument withDirectory(String other) {
    StoreArgument argument = new StoreArgument();
    argument.directory = other;
    argument.memoryMib = memoryMib;
    return argument;
  }

  /** Opens the store beside other readers, and writes nothing. */
  public Nomt read() {
    return open(Options.defaults().createIfMissing(false).readOnly(true));
  }

  public Nomt write() {
    return open(Options.defaults().createIfMissing(false));
  }

  /** Lets a transaction outgrow the heap, if the launcher has passed Chronicle Map's JVM flags. */
  public static Options withSpill(Options options) {
    return options.spill(Boolean.getBoolean("nomt4j.spill"));
  }

  public Nomt open(Options options) {
    return Nomt.open(
        path(), memoryMib == null ? options : options.memoryBudget((long) memoryMib << 20));
  }

  /** An unset shell variable must not make the working directory a store. */
  public Path path() {
    if (directory.isEmpty()) {
      throw new BadInputException("DIR is empty text");
    }
    return Path.of(directory);
  }
}
