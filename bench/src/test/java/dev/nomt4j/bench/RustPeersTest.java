package dev.nomt4j.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The Rust workloads are the Java ones. Each peer takes minutes to build, so runs only if asked.
 */
class RustPeersTest {
  @BeforeAll
  static void findTheCrates() {
    System.setProperty("nomt4j.bench.crates", ".");
  }

  @ParameterizedTest
  @ValueSource(strings = {"transfers", "writes", "chain"})
  @EnabledIfSystemProperty(
      named = "nomt4j.interop",
      matches = ".+",
      disabledReason = "needs Cargo and -Dnomt4j.interop, which .ci/run sets where it can")
  void rustNomtReadsTheSameValuesAndEndsOnTheSameRoots(String command) {
    agree(command, "nomt4j,nomt-rs,nomt-rs-batched");
  }

  @ParameterizedTest
  @ValueSource(strings = {"transfers", "chain"})
  @EnabledIfSystemProperty(
      named = "nomt4j.commonware",
      matches = "true",
      disabledReason = "needs Cargo and -Dnomt4j.commonware=true")
  void commonwareReadsTheSameValuesAndItsStagedReadsChangeNoRoot(String command) {
    agree(command, "nomt4j,commonware,commonware-batched");
  }

  private static void agree(String command, String engines) {
    String size = " --accounts 2^14 --blocks 8 --block-size 100 --memory 64 --runs 1 --engines ";
    StringWriter output = new StringWriter();
    PrintWriter both = new PrintWriter(output);
    int status = new Bench(both, both).run((command + size + engines).split(" "));

    assertThat(status).as("%s", output).isZero();
    assumeFalse(
        output.toString().matches("(?s).*skipped: (Cannot run|io_uring|it needs).*"),
        output::toString);
    assertThat(output.toString()).doesNotContain("skipped");
  }
}
