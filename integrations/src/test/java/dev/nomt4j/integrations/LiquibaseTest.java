package dev.nomt4j.integrations;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import liquibase.command.CommandScope;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Liquibase with only a URL, and {@code changelog.xml}. */
class LiquibaseTest {
  @TempDir Path directory;

  private static CommandScope command(String name, String url) throws Exception {
    return new CommandScope(name)
        .addArgumentValue("url", url)
        .addArgumentValue("changelogFile", "db/changelog.xml");
  }

  @Test
  void twoNodesThatMigrateGetOneRoot() throws Exception {
    String url = Stores.url(directory.resolve("one"));
    String other = Stores.url(directory.resolve("other"));

    command("update", url).execute();
    command("update", url).execute();
    command("updateCount", other).addArgumentValue("count", 1).execute();
    command("update", other).execute();

    assertThat(Stores.rows(url, "SELECT * FROM people"))
        .containsExactly(
            "1|first|true|123e4567-e89b-12d3-a456-426614174000|2024-01-02 03:04:05+00|UK|100");
    assertThat(
            Stores.rows(
                url,
                "SELECT data_type FROM information_schema.columns WHERE table_name = 'people'"))
        .containsExactly(
            "bigint",
            "character varying",
            "boolean",
            "uuid",
            "timestamp with time zone",
            "character varying",
            "bigint");
    assertThat(Stores.tables(url))
        .containsExactly(
            "local|DATABASECHANGELOG",
            "local|DATABASECHANGELOGLOCK",
            "main|active",
            "main|orders",
            "main|people");
    assertThat(Stores.rows(url, "SELECT DISTINCT exectype FROM databasechangelog"))
        .containsExactly("EXECUTED");
    assertThat(Stores.root(other)).isEqualTo(Stores.root(url));
  }

  @Test
  void changesAreRolledBackAndDropped() throws Exception {
    String url = Stores.url(directory);
    command("update", url).execute();

    command("rollbackCount", url).addArgumentValue("count", 1).execute();
    assertThat(Stores.tables(url))
        .contains("main|person")
        .doesNotContain("main|people", "main|active");
    command("update", url).execute();
    new CommandScope("dropAll").addArgumentValue("url", url).execute();
    assertThat(Stores.tables(url)).noneMatch(table -> table.startsWith("main|"));
    command("update", url).execute();
    assertThat(Stores.tables(url)).contains("main|people");
  }
}
