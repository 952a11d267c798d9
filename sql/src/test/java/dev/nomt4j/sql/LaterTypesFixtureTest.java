package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.Nomt;
import dev.nomt4j.fixture.FixtureFolder;
import dev.nomt4j.sql.table.Row;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

/**
 * What version 2 of SQL's format adds: {@code build.sql}, the roots that it gave, and its rows'
 * bytes.
 */
class LaterTypesFixtureTest {
  private final FixtureFolder folder = FixtureFolder.of(2);

  @Test
  void theSameScriptGivesTheSameRootsAndBytes() throws Exception {
    try (Nomt store = Db.store()) {
      SqlDatabase database = SqlDatabase.on(store);
      StringBuilder rows = new StringBuilder();
      database.addListener(
          changes -> changes.forEach(change -> rows.append(describe(change.newRow()))));
      String transcript = ScriptTranscript.of(folder.path("build.sql"), store, database);

      assertThat(transcript).isEqualTo(folder.text("build.txt", () -> transcript));
      assertThat(rows.toString()).isEqualTo(folder.text("rows.txt", rows::toString));
      assertThat(database.checkIndexes()).isEmpty();
    }
  }

  private static String describe(Row row) {
    HexFormat hex = HexFormat.of();
    return "%s %s\n  key %s\n  row %s\n"
        .formatted(
            row.table().name(), row, hex.formatHex(row.keyBytes()), hex.formatHex(row.toBytes()));
  }
}
