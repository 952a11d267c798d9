package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadmeTest {
  @Test
  void theExampleCompilesAndPrintsWhatItSays(@TempDir Path directory) throws Exception {
    String example =
        Files.readString(Path.of("../README.md")).split("```java\n")[1].split("```")[0];
    Path source = directory.resolve("Example.java");
    Files.writeString(
        source,
        """
        import dev.nomt4j.*;
        import dev.nomt4j.trie.*;
        import java.nio.file.Path;

        class Example {
          public static void main(String[] args) {
            %s
          }
        }
        """
            .formatted(example));
    Process run =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                source.toString())
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(run.getInputStream().readAllBytes())).isEqualToIgnoringNewLines("42");
  }
}
