package dev.nomt4j.cli;

import dev.nomt4j.cli.admin.BackupCommand;
import dev.nomt4j.cli.admin.CheckCommand;
import dev.nomt4j.cli.admin.CompactCommand;
import dev.nomt4j.cli.admin.ExportCommand;
import dev.nomt4j.cli.admin.ImportCommand;
import dev.nomt4j.cli.admin.StatsCommand;
import dev.nomt4j.cli.chain.KeygenCommand;
import dev.nomt4j.cli.chain.NodeCommand;
import dev.nomt4j.cli.chain.QueryCommand;
import dev.nomt4j.cli.chain.SendCommand;
import dev.nomt4j.cli.chain.TestnetCommand;
import dev.nomt4j.cli.command.CommandFailure;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.Subcommand;
import dev.nomt4j.cli.history.ChangesCommand;
import dev.nomt4j.cli.history.HistoryCommand;
import dev.nomt4j.cli.history.LogCommand;
import dev.nomt4j.cli.history.PruneCommand;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.keys.ApplyCommand;
import dev.nomt4j.cli.keys.DeleteCommand;
import dev.nomt4j.cli.keys.DiffCommand;
import dev.nomt4j.cli.keys.FastPathParser;
import dev.nomt4j.cli.keys.GetCommand;
import dev.nomt4j.cli.keys.PathCommand;
import dev.nomt4j.cli.keys.PutCommand;
import dev.nomt4j.cli.keys.RollbackCommand;
import dev.nomt4j.cli.keys.RootCommand;
import dev.nomt4j.cli.keys.ScanCommand;
import dev.nomt4j.cli.proof.ProveCommand;
import dev.nomt4j.cli.proof.VerifyCommand;
import dev.nomt4j.cli.sql.LoadCommand;
import dev.nomt4j.cli.sql.SqlCommand;
import dev.nomt4j.trie.Root;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point of {@code bin/nomt}. */
@Command(
    name = "nomt",
    description = "An embedded, authenticated key-value store.",
    synopsisSubcommandLabel = "COMMAND",
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:Done",
      "1:The answer is no: key absent, proof invalid, root mismatch, damage found, SQL failed",
      "2:Bad usage or bad input",
      "3:The store cannot be used: missing, not a store, locked, damaged, or an I/O error"
    },
    footer = {
      "  nomt put db alice 100 --text",
      "  nomt apply db blocks.jsonl",
      "  nomt scan --help"
    })
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      order = 101,
      description = "Show this help.")
  boolean help;

  @Option(
      names = "--debug",
      scope = ScopeType.INHERIT,
      order = 100,
      description = "Show the stack trace of an error.")
  boolean debug;

  @Option(names = "--version", description = "Show the version.")
  boolean version;

  private Main() {}

  public static void main(String[] args) {
    System.exit(run(Console.system(), args));
  }

  /** Runs one command and returns its exit code. */
  static int run(Console console, String... args) {
    Main main = new Main();
    try {
      try {
        main.dispatch(console, withHelpAsOption(args));
      } catch (IOException | SQLException | RuntimeException | Error e) {
        flushQuietly(console, e);
        throw e;
      }
      console.flush();
      return 0;
    } catch (IOException | SQLException | RuntimeException | Error e) {
      CommandFailure failure = CommandFailure.of(e);
      if (failure.exitCode() != CommandFailure.BROKEN_PIPE) {
        console.message(failure.message());
      }
      if (main.debug) {
        e.printStackTrace(console.err());
      }
      return failure.exitCode();
    }
  }

  /** Reads {@code help get} as {@code get --help}. */
  private static String[] withHelpAsOption(String[] args) {
    if (args.length == 0 || !args[0].equals("help")) {
      return args;
    }
    return args.length == 1 ? new String[] {"--help"} : new String[] {args[1], "--help"};
  }

  private static void flushQuietly(Console console, Throwable first) {
    try {
      console.flush();
    } catch (UncheckedIOException e) {
      first.addSuppressed(e);
    }
  }

  private void dispatch(Console console, String[] args) throws IOException, SQLException {
    Subcommand plain = FastPathParser.match(args);
    if (plain != null) {
      plain.run(console);
      return;
    }
    List<CommandLine> named = parser(args).parseArgs(args).asCommandLineList();
    CommandLine last = named.get(named.size() - 1);
    if (named.size() == 1 && !last.getUnmatchedArguments().isEmpty()) {
      // Picocli lets an unknown command pass beside --help.
      throw new UnmatchedArgumentException(last, last.getUnmatchedArguments());
    } else if (help) {
      console.println(last.getUsageMessage(Ansi.OFF).stripTrailing());
    } else if (version) {
      console.println("nomt " + Main.class.getPackage().getImplementationVersion());
    } else if (last.getCommand() instanceof Subcommand command) {
      command.run(console);
    } else {
      console.err().print(last.getUsageMessage(Ansi.OFF));
      throw new BadInputException("name a command");
    }
  }

  /** Returns a parser that knows every command. */
  static CommandLine parser() {
    return new Main().parser(new String[0]);
  }

  /** Reflection is most of the start-up time, so a command that is named is the only one built. */
  private CommandLine parser(String[] args) {
    Map<String, Supplier<Subcommand>> commands = commands();
    if (args.length > 0 && commands.containsKey(args[0])) {
      commands.keySet().retainAll(List.of(args[0]));
    }
    // Picocli would load these to convert types that no option has.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    CommandLine parser = new CommandLine(this);
    commands.forEach((name, command) -> parser.addSubcommand(name, command.get()));
    parser.getCommandSpec().usageMessage().footerHeading("%nExamples:%n");
    for (CommandLine command : parser.getSubcommands().values()) {
      command.getCommandSpec().usageMessage().footerHeading("%nExamples:%n").sortOptions(false);
      command.getCommandSpec().usageMessage().abbreviateSynopsis(true);
    }
    return parser
        .registerConverter(Root.class, new RootConverter())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(28);
  }

  private static Map<String, Supplier<Subcommand>> commands() {
    Map<String, Supplier<Subcommand>> commands = new LinkedHashMap<>();
    commands.put("apply", ApplyCommand::new);
    commands.put("root", RootCommand::new);
    commands.put("get", GetCommand::new);
    commands.put("put", PutCommand::new);
    commands.put("delete", DeleteCommand::new);
    commands.put("scan", ScanCommand::new);
    commands.put("path", PathCommand::new);
    commands.put("diff", DiffCommand::new);
    commands.put("rollback", RollbackCommand::new);
    commands.put("log", LogCommand::new);
    commands.put("changes", ChangesCommand::new);
    commands.put("history", HistoryCommand::new);
    commands.put("prune", PruneCommand::new);
    commands.put("prove", ProveCommand::new);
    commands.put("verify", VerifyCommand::new);
    commands.put("export", ExportCommand::new);
    commands.put("import", ImportCommand::new);
    commands.put("check", CheckCommand::new);
    commands.put("stats", StatsCommand::new);
    commands.put("backup", BackupCommand::new);
    commands.put("compact", CompactCommand::new);
    commands.put("sql", SqlCommand::new);
    commands.put("load", LoadCommand::new);
    commands.put("keygen", KeygenCommand::new);
    commands.put("node", NodeCommand::new);
    commands.put("testnet", () -> new TestnetCommand(Main.class));
    commands.put("send", SendCommand::new);
    commands.put("query", QueryCommand::new);
    commands.put("demo", DemoCommand::new);
    commands.put("completion", CompletionCommand::new);
    return commands;
  }
}
