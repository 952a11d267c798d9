package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Replays the same writes in JVMs that differ in all that must have no say. The property {@code
 * nomt4j.otherJdk} names the home of a second JDK, and {@code determinism.seeds} how much is
 * replayed.
 */
class DeterminismTest {
  private static final String OWN_JDK = System.getProperty("java.home");

  @Test
  void rootsErrorsAndWorkAreEqualOnAllNodes(@TempDir Path directory) throws Exception {
    String otherJdk = System.getProperty("nomt4j.otherJdk");
    assumeTrue(otherJdk != null, "needs -Dnomt4j.otherJdk=HOME, which .ci/run gives");
    List<String> plain = replay(directory, OWN_JDK, "-XX:TieredStopAtLevel=1");
    assertThat(plain.get(0)).isEqualTo("functions []");
    assertThat(plain)
        .anyMatch(line -> line.startsWith("refused 54000"))
        .filteredOn(line -> line.matches("changed [1-9].*"))
        .hasSizeGreaterThan(plain.size() / 3);
    assertSame(
        plain,
        replay(
            directory,
            otherJdk,
            "-XX:hashCode=2 -Xss256k -Duser.language=tr -Duser.country=TR -Duser.timezone=Asia/Kathmandu -Dnode=private,planned"));
    assertSame(
        plain,
        replay(
            directory,
            OWN_JDK,
            "-XX:hashCode=3 -Xss8m -ea -XX:TieredStopAtLevel=1 -XX:CompileCommand=quiet -XX:CompileCommand=exclude,dev.nomt4j.sql.*::*"
                + " -Duser.language=ar -Duser.country=EG -Dfile.encoding=ISO-8859-1 -Duser.timezone=America/St_Johns -Dnode=warm"));
  }

  private static void assertSame(List<String> expected, List<String> actual) {
    for (int i = 0; i < expected.size() && i < actual.size(); i++) {
      assertThat(actual.get(i)).isEqualTo(expected.get(i));
    }
    assertThat(actual).hasSameSizeAs(expected);
  }

  private static List<String> replay(Path directory, String jdk, String flags) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(jdk, "bin", "java").toString(),
                "-XX:+UnlockExperimentalVMOptions",
                "-XX:+UseSerialGC"));
    command.addAll(List.of(flags.split(" ")));
    command.addAll(
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            Replay.class.getName(),
            System.getProperty("determinism.seeds", "2")));
    Path output = directory.resolve("output");
    Path errors = directory.resolve("errors");
    Process node =
        new ProcessBuilder(command)
            .redirectOutput(output.toFile())
            .redirectError(errors.toFile())
            .start();
    try {
      assertThat(node.waitFor()).as(() -> Db.unchecked(() -> Files.readString(errors))).isZero();
    } finally {
      node.destroyForcibly();
    }
    return Files.readAllLines(output);
  }
}
