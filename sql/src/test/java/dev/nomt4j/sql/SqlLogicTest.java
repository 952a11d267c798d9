package dev.nomt4j.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/**
 * SQLite's sqllogictest, which the profile {@code slt} puts on the class path. By default this runs
 * a sample. {@code -Dslt.stride=1} runs every query, and {@code -Dslt.files=REGEX} picks files.
 */
class SqlLogicTest {
  /** The first file under index/view/10 is empty, so the second is taken too. */
  private static final String ALL =
      "test/(select[123]|evidence/.*|(index|random)/.*_0|index/view/10/.*_1)\\.test";

  private static final String SAMPLE = "test/(select[123]|index/(in|orderby)/10/.*_0)\\.test";

  @Test
  void selectAndIndexQueriesGiveSqlitesAnswers() throws Exception {
    URL resource = getClass().getResource("/test/select1.test");
    assumeTrue(resource != null, "needs the profile slt");
    int stride = Integer.getInteger("slt.stride", 401);
    String pattern =
        System.getProperty("slt.files", Integer.getInteger("slt.stride") == null ? SAMPLE : ALL);
    List<String> files =
        ((JarURLConnection) resource.openConnection())
            .getJarFile().stream()
                .map(JarEntry::getName)
                .filter(name -> name.matches(pattern))
                .sorted()
                .toList();
    int queries = 0;
    int passed = 0;
    for (String file : files) {
      LogicScript script;
      try (InputStream in = getClass().getResourceAsStream("/" + file)) {
        script = new LogicScript(stride).run(new String(in.readAllBytes(), UTF_8));
      }
      report(file, script);
      if (file.matches("test/(select|index).*")) {
        assertThat(script.failures)
            .as(file)
            .noneMatch(failure -> failure.cause().equals(LogicScript.WRONG));
        queries += script.queries;
        passed += script.queriesPassed;
      }
    }
    assertThat(files).isNotEmpty();
    assertThat(100L * passed).isGreaterThanOrEqualTo(99L * queries);
  }

  private static void report(String file, LogicScript script) {
    System.out.printf(
        "%s: %d of %d queries, %d of %d statements%n",
        file, script.queriesPassed, script.queries, script.statementsPassed, script.statements);
    script.failures.stream()
        .collect(
            Collectors.groupingBy(LogicScript.Failure::cause, TreeMap::new, Collectors.toList()))
        .forEach(
            (cause, failures) -> {
              LogicScript.Failure shortest =
                  Collections.min(
                      failures, Comparator.comparing(failure -> failure.sql().length()));
              System.out.printf(
                  "  %5d %s%n          line %d: %s%n",
                  failures.size(), cause, shortest.line(), shortest.sql().replace('\n', ' '));
            });
  }
}
