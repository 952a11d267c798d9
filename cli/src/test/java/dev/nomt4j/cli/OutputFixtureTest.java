package dev.nomt4j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.fixture.FixtureFolder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What scripts read from each version's commands: standard output and the exit code. */
class OutputFixtureTest {
  private static final Pattern HEIGHT_AND_ROOT = Pattern.compile("(?m)^\\d+ (0x\\p{XDigit}{64})$");

  @TempDir Path temp;
  private String lastRoot = "";

  @ParameterizedTest
  @MethodSource("dev.nomt4j.fixture.FixtureFolder#all")
  void commandsPrintWhatTheyDid(FixtureFolder folder) throws Exception {
    StringBuilder transcript = new StringBuilder();
    for (String line : Files.readAllLines(folder.path("commands.txt"))) {
      if (!line.startsWith("#")) {
        transcript.append("$ nomt ").append(line).append('\n').append(outcome(folder, line));
      }
    }
    assertThat(transcript.toString()).isEqualTo(folder.text("output.txt", transcript::toString));
  }

  private String outcome(FixtureFolder folder, String line) throws Exception {
    String[] commandAndFile = line.split(" > ");
    Terminal.Result result =
        Terminal.nomt(
            Stream.of(commandAndFile[0].split(" ")).map(word -> expand(folder, word)).toArray());
    String out = new String(result.bytes(), UTF_8);
    for (Matcher head = HEIGHT_AND_ROOT.matcher(out); head.find(); ) {
      lastRoot = head.group(1);
    }
    if (commandAndFile.length > 1) {
      String stored = folder.text(commandAndFile[1], () -> out);
      if (folder.version() == FixtureFolder.CURRENT) {
        assertThat(out).as(line).isEqualTo(stored);
      }
    }
    return (commandAndFile.length > 1 ? "" : out) + "exit " + result.exitCode() + "\n";
  }

  private Object expand(FixtureFolder folder, String word) {
    String name = word.substring(word.indexOf('/') + 1);
    if (word.startsWith("TEMP/")) {
      return temp.resolve(name);
    } else if (word.startsWith("HERE/")) {
      return folder.path(name);
    }
    return word.equals("ROOT") ? lastRoot : word;
  }
}
