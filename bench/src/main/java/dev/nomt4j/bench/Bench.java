package dev.nomt4j.bench;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.nomt4j.bench.abci.AbciBenchmark;
import dev.nomt4j.bench.archive.ArchiveCommand;
import dev.nomt4j.bench.harness.Chart;
import dev.nomt4j.bench.scaling.ScalingCommand;
import dev.nomt4j.bench.sql.SqlBenchmark;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;

/** The commands of {@code bin/bench}. */
@Command(
    name = "bench",
    description = "Measures nomt4j beside other stores. `bench jmh ARGS...` runs JMH.",
    showDefaultValues = true,
    sortOptions = false,
    scope = ScopeType.INHERIT)
public final class Bench {
  static final int MISMATCH = 1;
  static final int BAD_USAGE = 2;
  static final int FAILED = 3;

  private final PrintWriter out;
  private final PrintWriter err;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(names = "--debug", scope = ScopeType.INHERIT, description = "Show stack traces.")
  boolean debug;

  Bench(PrintWriter out, PrintWriter err) {
    this.out = out;
    this.err = err;
  }

  public static void main(String[] args) {
    CommandLine console = new CommandLine(CommandLine.Model.CommandSpec.create());
    System.exit(new Bench(console.getOut(), console.getErr()).run(args));
  }

  int run(String... args) {
    CommandLine commands = new CommandLine(this);
    for (Experiment experiment : Experiment.values()) {
      CommandLine command = new CommandLine(new Measurement(experiment, out, err));
      command.getCommandSpec().usageMessage().description(experiment.description());
      commands.addSubcommand(experiment.toString(), command);
    }
    commands.addSubcommand(new OverlayMemory(out));
    commands.addSubcommand(new ArchiveCommand(out));
    commands.addSubcommand(new ScalingCommand(out, err));
    commands.addSubcommand(new SqlBenchmark(out));
    commands.addSubcommand(new AbciBenchmark(out));
    int status =
        commands
            .setOut(out)
            .setErr(err)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler((e, arguments) -> fail(e, BAD_USAGE))
            .setExecutionExceptionHandler(
                (e, command, parsed) ->
                    fail(e, e instanceof IllegalArgumentException ? BAD_USAGE : FAILED))
            .execute(args);
    out.flush();
    err.flush();
    return status;
  }

  @Command(name = "chart", description = "Print one SVG chart of results saved with --json.")
  int chart(@Parameters(paramLabel = "FILE", arity = "1..*") List<Path> files) {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (Path file : files) {
      try (MappingIterator<Map<String, Object>> lines =
          new ObjectMapper().readerFor(Map.class).readValues(file.toFile())) {
        lines.readAll(rows);
      } catch (JsonProcessingException e) {
        throw new IllegalArgumentException(
            file + ":" + e.getLocation().getLineNr() + ": " + e.getOriginalMessage(), e);
      } catch (IOException e) {
        throw new IllegalArgumentException("cannot read " + e.getMessage(), e);
      }
    }
    out.print(Chart.draw(rows));
    return 0;
  }

  private int fail(Exception e, int status) {
    if (debug) {
      e.printStackTrace(err);
    }
    // The message of a file system's exception is often only the path.
    err.println("bench: " + (e instanceof IOException ? e : e.getMessage()));
    return status;
  }
}
