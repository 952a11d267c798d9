package dev.nomt4j.cli.sql;

import dev.nomt4j.Nomt;
import dev.nomt4j.Snapshot;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.CreatingCommand;
import dev.nomt4j.cli.command.FormatOptions;
import dev.nomt4j.cli.command.HeightOption;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.command.TextOptions;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.input.script.SqlFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Run SQL statements and dot commands, or a dump of SQLite or PostgreSQL, up to the first error.",
      "Given neither FILE nor -c, it is a shell: type .help there."
    },
    footer = {
      "  nomt sql db schema.sql",
      "  nomt sql db -c \"SELECT * FROM accounts\" --format csv",
      "  pg_dump shop | nomt sql db -",
      "  nomt sql db"
    })
public final class SqlCommand extends CreatingCommand {
  private static final char REPLACEMENT_CHARACTER = '\uFFFD';

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "FILE",
      description = "A script, or - for standard input.")
  @Nullable String fileName;

  @Option(
      names = "-c",
      paramLabel = "SQL",
      description = "Statements to run, after FILE if there is one.")
  List<String> texts = new ArrayList<>();

  @Option(
      names = "--skip-unsupported",
      description =
          "Leave out a dump's triggers, functions and constraints if they cannot be made.")
  boolean skipUnsupported;

  @Mixin FormatOptions format = new FormatOptions();
  @Mixin HeightOption at = new HeightOption();

  @Mixin TextOptions text = new TextOptions();

  @Override
  protected void work(Console console) throws IOException, SQLException {
    if (!"UTF-8".equals(System.getProperty("sun.jnu.encoding"))
        && texts.stream().anyMatch(sql -> sql.indexOf(REPLACEMENT_CHARACTER) >= 0)) {
      throw new BadInputException(
          "-c has letters that this locale lacks: use a UTF-8 locale, or a FILE");
    }
    if (fileName != null && Files.isRegularFile(Path.of(fileName))) {
      requireDecodable(fileName);
    }
    try (InputFile file = fileName == null ? null : console.open(fileName);
        Nomt db =
            open(
                at.height == null ? StoreArgument.withSpill(options()) : options().readOnly(true));
        Snapshot past = at.height == null ? null : at.snapshot(db);
        SqlSession session = new SqlSession(console, format, db, past)) {
      ScriptRunner runner = new ScriptRunner(console, session, skipUnsupported);
      if (file != null) {
        runner.run(script(file));
      }
      for (String sql : texts) {
        runner.run(sql);
      }
      if (file == null && texts.isEmpty()) {
        shell(console, session, runner);
      }
    }
  }

  private SqlFile script(InputFile file) throws IOException {
    return new SqlFile(file, text.charset(), text.keepCr);
  }

  private void shell(Console console, SqlSession session, ScriptRunner runner)
      throws IOException, SQLException {
    if (console.inIsTerminal()) {
      new SqlShell(console, session, runner).interact();
      return;
    }
    try (InputFile piped = console.open("-")) {
      runner.run(script(piped));
    }
  }

  /** A script that stopped halfway for want of --encoding could not simply be run again. */
  private void requireDecodable(String name) throws IOException {
    try (InputFile file = InputFile.open(name, InputStream.nullInputStream(), notice -> {})) {
      script(file).requireDecodable();
    }
  }
}
