package dev.nomt4j.cli.command;

import dev.nomt4j.cli.input.Hex;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option of the commands whose lines have keys and values, any of which may be missing. */
public final class JsonOption {
  @Option(names = "--json", description = "Print each line as a JSON object, with null for absent.")
  public boolean json;

  /** Returns a key or value as a field of a line. */
  public String field(byte @Nullable [] bytes) {
    if (bytes == null) {
      return json ? "null" : "absent";
    }
    return json ? '"' + Hex.format(bytes) + '"' : Hex.format(bytes);
  }
}
