package dev.nomt4j.bench.abci;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class AbciBenchmarkTest {
  @Test
  void everyRouteEndsOnOneRootAndGetsALine() throws Exception {
    StringWriter out = new StringWriter();
    AbciBenchmark benchmark = new AbciBenchmark(new PrintWriter(out));
    benchmark.accounts = 7;
    benchmark.blocks = 2;
    benchmark.blockSize = 10;
    benchmark.rounds = 1;
    benchmark.networkTransactions = 0;

    assertThat(benchmark.call()).isZero();
    assertThat(out.toString().lines().skip(1))
        .hasSize(6)
        .allMatch(line -> line.matches("(verified|skipped) +[a-z ]+ [0-9,]+ +[0-9.]+"));
  }
}
