package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.sql.internal.plan.analyze.Operators;
import java.sql.SQLException;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The statements under {@code resources/cases}, with their right values. */
class CaseFilesTest {
  /** A write to the root may not use these. */
  private static final Set<String> REFUSED_IN_WRITES =
      Set.of(
          "RAND",
          "RANDOM",
          "RAND_INTEGER",
          "GEN_RANDOM_UUID",
          "NOMT_HEIGHT",
          "CURRENT_DATE",
          "CURRENT_TIME",
          "CURRENT_TIMESTAMP",
          "LOCALTIME",
          "LOCALTIMESTAMP");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "functions",
        "rows",
        "subqueries",
        "collations",
        "schema",
        "types",
        "tools",
        "sequences",
        "alterations",
        "corners"
      })
  void everyStatementGivesItsValue(String name) throws SQLException {
    CaseFile file = CaseFile.read(name);
    assertThat(file.cases()).isNotEmpty();
    assertThat(file.faults()).isEmpty();
  }

  /**
   * A new release of Calcite may bring functions, and each must be shown to be the same on every
   * JDK.
   */
  @Test
  void theListHasEveryFunctionThatAWriteCanReach() {
    Set<String> listed =
        CaseFile.read("functions").cases().stream()
            .flatMap(line -> Stream.of(line.sql().split("\\W+")))
            .collect(Collectors.toSet());
    // The others are forms of JSON's aggregates, and the root, which every replay compares.
    assertThat(Operators.functionNames())
        .hasSizeGreaterThan(150)
        .filteredOn(
            name ->
                !name.endsWith("_ON_NULL")
                    && !name.equals("NOMT_ROOT")
                    && !listed.contains(name)
                    && !REFUSED_IN_WRITES.contains(name))
        .isEmpty();
  }
}
