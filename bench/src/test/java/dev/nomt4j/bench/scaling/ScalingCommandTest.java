package dev.nomt4j.bench.scaling;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class ScalingCommandTest {
  private static final Map<String, IntToLongFunction> COSTS =
      Map.of("linear", size -> 10_000L * size, "square", size -> 100L * size * size);

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void everyCaseRunsAndHasItsOwnName() throws IOException {
    List<ScalingCase> cases = ScalingCommand.allCases();
    assertThat(cases).extracting(ScalingCase::name).doesNotHaveDuplicates();
    for (ScalingCase each : cases) {
      assertThat(each.cpuNanos(10)).as(each.name()).isNotNegative();
    }
  }

  @Test
  void aCaseThatGrowsTooFastIsMarkedAndFailsTheRun() {
    assertThat(run()).isOne();
    assertThat(out.toString().lines().filter(line -> line.endsWith("100.0  too steep")))
        .singleElement()
        .asString()
        .startsWith("square");
    assertThat(err.toString()).contains("1 of 2 cases took over 15 times as long");
  }

  @Test
  void theFilterPicksCasesAndJsonHasALineForEach() {
    assertThat(run("--filter", "^lin", "--json")).isZero();
    assertThat(out.toString().lines())
        .containsExactly(
            "{\"name\":\"linear\",\"size\":100,\"cpuMs\":1.0,\"tenfoldCpuMs\":10.0,\"ratio\":10.0}");
  }

  private int run(String... arguments) {
    List<ScalingCase> cases =
        List.of(
            new ScalingCase("linear", 100, trial -> {}),
            new ScalingCase("square", 100, trial -> {}));
    ScalingCommand.Meter meter = (each, size) -> COSTS.get(each.name()).applyAsLong(size);
    return new CommandLine(
            new ScalingCommand(new PrintWriter(out), new PrintWriter(err), cases, meter))
        .execute(arguments);
  }
}
