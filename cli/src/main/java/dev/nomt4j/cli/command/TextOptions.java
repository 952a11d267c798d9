package dev.nomt4j.cli.command;

import dev.nomt4j.cli.input.BadInputException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the commands that store text from a file. */
public final class TextOptions {
  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The file's code page, such as windows-1252, where its letters are ambiguous.")
  @Nullable String name;

  @Option(
      names = "--keep-cr",
      description = "In a file with CR LF line ends, keep the CR of line breaks inside text.")
  public boolean keepCr;

  public @Nullable Charset charset() {
    try {
      // To Java, cp932 is IBM's code page, and users mean Microsoft's.
      return name == null
          ? null
          : Charset.forName(name.replaceFirst("(?i)^cp(?=9(32|36|49|50)$)", "ms"));
    } catch (IllegalArgumentException e) {
      throw new BadInputException("unknown encoding '" + name + "'", e);
    }
  }
}
