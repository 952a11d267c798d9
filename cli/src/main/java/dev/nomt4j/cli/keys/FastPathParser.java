package dev.nomt4j.cli.keys;

import dev.nomt4j.cli.command.Subcommand;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the plain forms of the commands that scripts call in loops, where picocli's reflection
 * would take more time than all the rest together. Any other form, and any error, is left to that.
 */
public final class FastPathParser {
  private static final String TEXT = "--text";

  private final List<String> words = new ArrayList<>();
  private final Map<String, String> options = new HashMap<>();

  private FastPathParser() {}

  /** Returns the command, or null if the arguments need the real parser. */
  public static @Nullable Subcommand match(String... args) {
    FastPathParser line = new FastPathParser();
    Subcommand command = line.split(args) && line.words.size() > 1 ? line.command() : null;
    return line.options.isEmpty() ? command : null;
  }

  /**
   * Returns false unless each option follows the command's name, comes once, and has the value that
   * it needs.
   */
  private boolean split(String[] args) {
    int next = 0;
    while (next < args.length) {
      String arg = args[next++];
      if (!arg.startsWith("-")) {
        words.add(arg);
      } else if (arg.equals(TEXT) && !words.isEmpty() && !options.containsKey(TEXT)) {
        options.put(TEXT, "");
      } else if (words.isEmpty()
          || next == args.length
          || args[next].startsWith("-")
          || options.put(arg, args[next++]) != null) {
        return false;
      }
    }
    return true;
  }

  /** Removes the options that the command takes. */
  private @Nullable Subcommand command() {
    if (is("root", 1)) {
      RootCommand root = new RootCommand();
      root.store.directory = words.get(1);
      root.at.height = number("--at");
      return root;
    } else if (is("get", 2)) {
      GetCommand get = new GetCommand();
      get.store.directory = words.get(1);
      get.keyText = words.get(2);
      get.spelling.text = options.remove(TEXT) != null;
      get.at.height = number("--at");
      return get;
    } else if (is("put", 3)) {
      PutCommand put = new PutCommand();
      put.store.directory = words.get(1);
      put.keyText = words.get(2);
      put.valueText = words.get(3);
      put.spelling.text = options.remove(TEXT) != null;
      return put;
    } else if (is("delete", 2)) {
      DeleteCommand delete = new DeleteCommand();
      delete.store.directory = words.get(1);
      delete.keyText = words.get(2);
      delete.spelling.text = options.remove(TEXT) != null;
      return delete;
    } else if (is("scan", 1)) {
      ScanCommand scan = new ScanCommand();
      scan.store.directory = words.get(1);
      scan.prefixHex = Objects.requireNonNullElse(options.remove("--prefix"), scan.prefixHex);
      scan.limit = Objects.requireNonNullElse(number("--limit"), scan.limit);
      scan.at.height = number("--at");
      return scan;
    }
    return null;
  }

  private boolean is(String name, int parameters) {
    return words.get(0).equals(name) && words.size() == 1 + parameters;
  }

  private @Nullable Long number(String option) {
    String text = options.get(option);
    if (text == null || !text.matches("\\d{1,18}")) {
      return null;
    }
    options.remove(option);
    return Long.valueOf(text);
  }
}
