package dev.nomt4j.integrations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Flyway with only a URL, and the migrations under {@code db}. */
class FlywayTest {
  @TempDir Path directory;

  private static FluentConfiguration flyway(String url) {
    return Flyway.configure().dataSource(url, null, null);
  }

  @Test
  void twoNodesThatMigrateGetOneRoot() throws SQLException {
    String url = Stores.url(directory.resolve("one"));
    String other = Stores.url(directory.resolve("other"));

    assertThat(flyway(url).load().migrate().migrationsExecuted).isEqualTo(3);
    assertThat(flyway(url).load().migrate().migrationsExecuted).isZero();
    flyway(other).installedBy("another").target("1").load().migrate();
    flyway(other).load().migrate();

    assertThat(Stores.rows(url, "SELECT * FROM names"))
        .containsExactly("1|first; person", "2|second");
    assertThat(Stores.tables(url))
        .containsExactly("local|flyway_schema_history", "main|names", "main|person");
    assertThat(Stores.root(other)).isEqualTo(Stores.root(url));
  }

  @Test
  void aMigrationThatFailsLeavesNothing() throws SQLException {
    String url = Stores.url(directory);
    flyway(url).load().migrate();
    List<String> root = Stores.root(url);

    assertThatThrownBy(flyway(url).locations("db/migration", "db/broken").load()::migrate)
        .isInstanceOf(FlywayException.class)
        .hasMessageContaining("23505");
    assertThat(Stores.root(url)).isEqualTo(root);
    assertThat(flyway(url).load().validateWithResult().validationSuccessful).isTrue();
  }

  @Test
  void aStoreWithoutItsHistoryIsBaselinedAndCleaned() throws SQLException {
    String url = Stores.url(directory);
    flyway(url).table("lost").target("1").load().migrate();

    assertThatThrownBy(flyway(url).load()::migrate).hasMessageContaining("non-empty schema");
    assertThat(flyway(url).baselineOnMigrate(true).load().migrate().migrationsExecuted)
        .isEqualTo(2);
    flyway(url).cleanDisabled(false).load().clean();
    assertThat(Stores.tables(url)).containsExactly("local|lost");
    assertThat(flyway(url).load().migrate().migrationsExecuted).isEqualTo(3);
  }
}
