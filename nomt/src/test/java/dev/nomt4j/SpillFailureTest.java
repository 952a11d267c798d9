package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs each {@link SpillTrial}. They share one JVM, which has the flags that the spill needs. */
class SpillFailureTest {
  private static String output = "";

  @BeforeAll
  static void runAll(@TempDir Path directory) throws Exception {
    String flags = "JDK_JAVA_OPTIONS=" + String.join(" ", SpillTest.flagsThatOpeningNames());
    output =
        Jvm.outputOf(Jvm.start(List.of("env", flags), SpillTrial.class, "-Xmx128m", directory));
  }

  @ParameterizedTest
  @EnumSource
  void passes(SpillTrial trial) {
    assertThat(output).contains(trial + " passed");
  }
}
