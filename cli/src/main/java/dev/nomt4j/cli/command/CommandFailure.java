package dev.nomt4j.cli.command;

import dev.nomt4j.allocator.StoreException;
import dev.nomt4j.cli.input.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.sql.SQLException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** What a command threw, as the exit code and the one line that the user gets. */
public record CommandFailure(int exitCode, String message) {
  static final int NO = 1;
  static final int BAD_INPUT = 2;
  static final int UNUSABLE = 3;

  /** What a shell reports of any tool whose reader has gone, as after {@code | head}. */
  public static final int BROKEN_PIPE = 141;

  public static CommandFailure of(Throwable thrown) {
    String message = String.valueOf(thrown.getMessage());
    if (thrown instanceof IllegalArgumentException || thrown instanceof BadInputException) {
      return new CommandFailure(BAD_INPUT, message);
    } else if (comesFromStore(thrown)) {
      return new CommandFailure(UNUSABLE, message);
    } else if (thrown instanceof NegativeAnswer || thrown instanceof SQLException) {
      return new CommandFailure(NO, message);
    } else if (thrown instanceof ParameterException usage) {
      return new CommandFailure(BAD_INPUT, describe(usage));
    } else if (thrown instanceof OutOfMemoryError) {
      return new CommandFailure(
          BAD_INPUT, "out of memory (" + message + "): give Java more, as in JAVA_OPTS=-Xmx4g");
    } else if (thrown instanceof FileSystemException file && file.getReason() == null) {
      return new CommandFailure(UNUSABLE, message + ": " + file.getClass().getSimpleName());
    } else if (thrown instanceof IOException || thrown instanceof UncheckedIOException) {
      return new CommandFailure(message.endsWith("Broken pipe") ? BROKEN_PIPE : UNUSABLE, message);
    }
    return new CommandFailure(UNUSABLE, "unexpected " + thrown + " (--debug shows where)");
  }

  /**
   * Looks at causes too: an SQL statement that meets a full disk has not got "no" for an answer.
   */
  private static boolean comesFromStore(Throwable thrown) {
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof StoreException) {
        return true;
      }
    }
    return false;
  }

  private static String describe(ParameterException usage) {
    String help = " (see '" + usage.getCommandLine().getCommandSpec().qualifiedName() + " --help')";
    if (usage instanceof UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      boolean isCommand = !usage.getCommandLine().getSubcommands().isEmpty();
      String kind = unmatched.isUnknownOption() ? "option" : isCommand ? "command" : "argument";
      return "unknown "
          + kind
          + " "
          + BadInputException.quote(unmatched.getUnmatched().get(0))
          + help;
    }
    String message =
        Pattern.compile("\\[(.*?)] \\(case-insensitive\\)")
            .matcher(String.valueOf(usage.getMessage()))
            .replaceFirst(
                choices ->
                    Matcher.quoteReplacement(choices.group(1).toLowerCase(Locale.ROOT) + ","));
    return Character.toLowerCase(message.charAt(0)) + message.substring(1) + help;
  }
}
