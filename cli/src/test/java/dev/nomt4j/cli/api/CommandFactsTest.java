package dev.nomt4j.cli.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

class CommandFactsTest {
  private enum OneFormat {
    CSV
  }

  private enum TwoFormats {
    JSON,
    CSV
  }

  @TempDir Path folder;

  @Test
  void aRenamedCommandIsABreak() throws IOException {
    assertThat(ApiRecordTest.released(folder, tool("get")).breaks(tool("read")))
        .containsExactly("removed or changed: tool get: is a command");
  }

  @Test
  void anOptionKeepsItsNameTypeAndDefault() throws IOException {
    ArgSpec at = option("--at", long.class).defaultValue("1").build();
    assertThat(breaks(at, option("--when", long.class).defaultValue("1").build())).hasSize(2);
    assertThat(breaks(at, option("--at", int.class).defaultValue("1").build())).hasSize(1);
    assertThat(breaks(at, option("--at", long.class).defaultValue("2").build())).hasSize(1);
  }

  @Test
  void aChoiceMayBeAddedButNotRemoved() throws IOException {
    ArgSpec one = option("--format", OneFormat.class).build();
    ArgSpec two = option("--format", TwoFormats.class).build();
    assertThat(breaks(one, two)).isEmpty();
    assertThat(breaks(two, one)).singleElement().asString().endsWith("accepts json");
  }

  @Test
  void anOptionMayBecomeOptionalButNotRequired() throws IOException {
    ArgSpec optional = option("--root", String.class).build();
    ArgSpec required = option("--root", String.class).required(true).build();
    assertThat(breaks(required, optional)).isEmpty();
    assertThat(breaks(optional, required)).isNotEmpty();
  }

  @Test
  void aNewParameterMustBeOptional() throws IOException {
    ApiRecord record = ApiRecordTest.released(folder, tool("get"));
    PositionalParamSpec.Builder key = PositionalParamSpec.builder().index("0");
    assertThat(record.breaks(tool("get", key.arity("0..1").build()))).isEmpty();
    assertThat(record.breaks(tool("get", key.arity("1").required(true).build())))
        .singleElement()
        .asString()
        .contains("required parameter 0");
  }

  private List<String> breaks(ArgSpec before, ArgSpec after) throws IOException {
    return ApiRecordTest.released(folder, tool("get", before)).breaks(tool("get", after));
  }

  private static OptionSpec.Builder option(String name, Class<?> type) {
    return OptionSpec.builder(name).type(type);
  }

  private static Set<ApiFact> tool(String name, ArgSpec... arguments) {
    CommandSpec command = CommandSpec.create();
    List.of(arguments).forEach(command::add);
    return CommandFacts.of(
        new CommandLine(CommandSpec.create().name("tool").addSubcommand(name, command)));
  }
}
