package dev.nomt4j.cli.command;

import dev.nomt4j.cli.input.state.ValueSpelling;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option of the commands that read the values of keys. */
public final class DecimalValuesOption {
  @Option(
      names = "--decimal-values",
      paramLabel = "BYTES",
      description =
          "Values without 0x are decimal numbers, stored in this many bytes: big-endian, or"
              + " little-endian as in 8le.")
  @Nullable String width;

  public ValueSpelling spelling(Consumer<String> notices) {
    return width == null ? ValueSpelling.hex(notices) : ValueSpelling.decimal(width);
  }
}
