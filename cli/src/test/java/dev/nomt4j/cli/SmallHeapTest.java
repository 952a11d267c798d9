package dev.nomt4j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Input that a small heap cannot hold is refused by a limit. Each case needs a JVM of its own. */
class SmallHeapTest {
  private static final String LIMIT = "is over the limit of";

  @TempDir Path temp;

  @Test
  void anEndlessRowOfCommas() throws Exception {
    run("key,value\n", ",", "import", temp.resolve("db"), "-")
        .failsWith(2, "line 2", LIMIT, "fields");
  }

  @Test
  void anEndlessProof() throws Exception {
    String[] verify = {"verify", "-", "--root", Terminal.C};
    run("NMTP\1\0", "\2", (Object[]) verify).failsWith(2, LIMIT, "-Xmx");
    run("{\"nodes\": [", "{\"type\": \"branch\"},", (Object[]) verify).failsWith(2, LIMIT, "-Xmx");
  }

  @Test
  void aValueTooLongToPrint() throws Exception {
    run("", "", "sql", temp.resolve("db"), "-c", "SELECT REPEAT('a', 25000000)")
        .failsWith(2, LIMIT, "-Xmx");
  }

  /** Runs a command whose input is a start, and then a filler for as long as it reads. */
  private Terminal.Result run(String start, String filler, Object... args) throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Stream<Object> jvm =
        Stream.of(
            java,
            "-Xmx128m",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName());
    Path errors = temp.resolve("errors");
    Process process =
        new ProcessBuilder(Stream.concat(jvm, Stream.of(args)).map(Object::toString).toList())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(errors.toFile())
            .start();
    byte[] more = filler.repeat(1 << 14).getBytes(UTF_8);
    try (OutputStream in = process.getOutputStream()) {
      in.write(start.getBytes(UTF_8));
      while (more.length > 0) {
        in.write(more);
      }
    } catch (IOException stoppedReading) {
      // That is what a refusal looks like from here.
    }
    int exitCode = process.waitFor();
    return new Terminal.Result(
        exitCode, new byte[0], Files.readString(errors).replaceAll("(?m)^Picked up .*\n", ""));
  }
}
