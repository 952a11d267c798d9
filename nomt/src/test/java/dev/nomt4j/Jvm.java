package dev.nomt4j;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a test's own {@code main} in another process. */
final class Jvm {
  private Jvm() {}

  static Process start(Class<?> main, String flag, Object... arguments) throws IOException {
    return start(List.of(), main, flag, arguments);
  }

  /** Starts it under another command, which is given the JVM's as its last arguments. */
  static Process start(List<String> wrapper, Class<?> main, String flag, Object... arguments)
      throws IOException {
    List<String> command = new ArrayList<>(wrapper);
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(flag.split(" (?=-)")));
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:-UsePerfData"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    for (Object argument : arguments) {
      command.add(argument.toString());
    }
    return new ProcessBuilder(command).redirectErrorStream(true).start();
  }

  /** Returns the output of a run that must succeed. */
  static String run(Class<?> main, String flag, Object... arguments) throws Exception {
    return outputOf(start(main, flag, arguments));
  }

  static String outputOf(Process process) throws Exception {
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, process.waitFor(), output);
    return output;
  }
}
