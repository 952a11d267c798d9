package dev.nomt4j.sql.internal.jdbc;

import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.engine.OpenRows;
import dev.nomt4j.sql.internal.parse.Token;
import dev.nomt4j.sql.internal.query.ResultColumn;
import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.internal.value.SqlState;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which columns of the rows that a statement writes are wanted back. */
interface GeneratedKeysRequest {
  GeneratedKeysRequest NONE = table -> List.of();

  /** The identity or, failing that, the columns of the primary key that have a default. */
  GeneratedKeysRequest GENERATED =
      table ->
          table.identityColumn() >= 0
              ? List.of(table.identityColumn())
              : table.primary().positions().stream()
                  .filter(position -> table.columns().get(position).defaultSql() != null)
                  .toList();

  List<Integer> positions(TableDef table);

  static GeneratedKeysRequest of(int generatedKeys) {
    return generatedKeys != Statement.RETURN_GENERATED_KEYS ? NONE : GENERATED;
  }

  static GeneratedKeysRequest of(String @Nullable [] names) throws SQLException {
    List<Token> columns = new ArrayList<>();
    for (String name : JdbcObject.given(names, "the list of columns")) {
      columns.add(Token.of(Token.Type.NAME, JdbcObject.given(name, "a column's name")));
    }
    return table -> table.positions(columns);
  }

  static GeneratedKeysRequest of(int @Nullable [] numbers) throws SQLException {
    List<Integer> positions =
        IntStream.of(JdbcObject.given(numbers, "the list of columns"))
            .mapToObj(number -> number - 1)
            .toList();
    return table -> {
      if (positions.stream()
          .anyMatch(position -> position < 0 || position >= table.columns().size())) {
        throw SqlState.BAD_INDEX.failure(
            "table " + table.name() + " has " + table.columns().size() + " columns");
      }
      return positions;
    };
  }

  default OpenRows pick(List<Tuple> rows) {
    List<Integer> positions = rows.isEmpty() ? List.of() : positions(rows.get(0).table());
    return new OpenRows(
        positions.stream().map(position -> ResultColumn.of(rows.get(0).table(), position)).toList(),
        positions.isEmpty()
            ? Collections.emptyIterator()
            : Cursors.<Tuple, @Nullable Object[]>map(
                rows.iterator(), row -> row.values(positions).toArray()));
  }
}
