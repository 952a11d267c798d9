package dev.nomt4j.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Follows docs/tutorial.md as a reader would. Its first {@code java} block is the program, each
 * later one is a step to insert, and each {@code text} block is what the matching step prints.
 */
class TutorialTest {
  private static final String NEXT_STEP = "// The next step goes here.";

  static List<Arguments> stages() throws IOException {
    String page = Files.readString(Path.of("../docs/tutorial.md"));
    List<String> code = blocks(page, "java");
    List<String> outputs = blocks(page, "text");
    assertThat(code).hasSizeGreaterThan(1).hasSameSizeAs(outputs);
    assertThat(code.get(0)).containsOnlyOnce(NEXT_STEP);

    List<Arguments> stages = new ArrayList<>();
    for (int step = 0; step < code.size(); step++) {
      String program = code.get(0).replace(NEXT_STEP, String.join("", code.subList(1, step + 1)));
      stages.add(Arguments.of(step, program, String.join("", outputs.subList(0, step + 1))));
    }
    return stages;
  }

  @ParameterizedTest(name = "after step {0}")
  @MethodSource("stages")
  void theProgramPrintsWhatThePageShows(
      int step, String program, String shown, @TempDir Path directory) throws Exception {
    Path source = Files.writeString(directory.resolve("Tutorial.java"), program);
    Path out = directory.resolve("out");
    Path err = directory.resolve("err");
    Process run =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + directory,
                "-cp",
                System.getProperty("java.class.path"),
                source.toString())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      assertThat(run.waitFor(2, TimeUnit.MINUTES)).as("step %d ends", step).isTrue();
    } finally {
      run.destroyForcibly();
    }
    assertThat(run.exitValue()).as("step %d: %s", step, Files.readString(err)).isZero();
    assertThat(Files.readString(out)).isEqualToNormalizingNewlines(shown);
  }

  private static List<String> blocks(String page, String language) {
    return Pattern.compile("(?ms)^```" + language + "\\R(.*?)^```$")
        .matcher(page)
        .results()
        .map(block -> block.group(1))
        .toList();
  }
}
