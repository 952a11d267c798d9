package dev.nomt4j.sql.internal.write;

import dev.nomt4j.sql.internal.catalog.ColumnDef;
import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.RowDelta;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.isolation.TableReader;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Command;
import dev.nomt4j.sql.internal.parse.Token;
import dev.nomt4j.sql.internal.parse.Tokens;
import dev.nomt4j.sql.internal.query.Select;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.work.ValueSizes;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An ON CONFLICT clause. Rows are taken one by one, so each may conflict with those before it. */
final class Upsert {
  private final TableDef table;
  private final List<IndexDef> keys;
  private final @Nullable Assignments assignments;
  private final @Nullable Select select;

  Upsert(TableDef table, Command.Head head, Command.OnConflict clause) {
    Token constraint = clause.constraint();
    this.table = table;
    Set<Integer> target = Set.copyOf(table.positions(clause.target()));
    this.keys =
        table.keys().stream()
            .filter(
                key ->
                    key.unique()
                        && (target.isEmpty() || target.equals(Set.copyOf(key.positions()))))
            .filter(key -> constraint == null || Names.same(key.name(), constraint.text()))
            .toList();
    if (keys.isEmpty() && constraint != null) {
      throw constraint.failure(
          SqlState.NO_SUCH_INDEX,
          "table " + table.name() + " has no primary key or unique key " + constraint.text());
    } else if (keys.isEmpty() && !target.isEmpty()) {
      throw clause
          .target()
          .get(0)
          .failure(
              SqlState.INVALID,
              "ON CONFLICT must name the columns of a primary key or a unique key of "
                  + table.name());
    }
    this.assignments =
        clause.assignments().isEmpty() ? null : new Assignments(table, clause.assignments());
    List<ColumnDef> both =
        Stream.concat(
                table.columns().stream(),
                table.columns().stream().map(column -> column.named(excluded(column.name()))))
            .toList();
    this.select =
        assignments == null || (assignments.computed().isEmpty() && clause.where().isEmpty())
            ? null
            : Select.fromRows(
                    both,
                    Token.of(Token.Type.NAME, head.alias().text()),
                    assignments.computed().stream().map(this::renameExcluded).toList(),
                    renameExcluded(clause.where()))
                .after(head.with());
  }

  private static String excluded(String column) {
    return Names.HIDDEN + "excluded." + column;
  }

  /** Both rows are given as one, so that a bare name means the row that is there. */
  private List<Token> renameExcluded(List<Token> expression) {
    List<Token> tokens = new ArrayList<>();
    for (Tokens in = new Tokens(expression); !in.atEnd(); ) {
      Token token = in.next();
      boolean isExcluded = token.isName() && Names.same(token.text(), "excluded") && in.accept(".");
      tokens.add(
          isExcluded
              ? token.as(
                  Token.Type.NAME, excluded(table.columns().get(table.position(in.next())).name()))
              : token);
    }
    return tokens;
  }

  /** Returns the number of rows that were inserted or updated. */
  long run(
      WriteBatch batch,
      List<@Nullable Object[]> rows,
      @Nullable Object[] parameters,
      List<Tuple> inserted,
      List<Tuple> written) {
    TransactionState start = batch.txState();
    long count = 0;
    for (@Nullable Object[] values : rows) {
      RowNumbering numbering = new RowNumbering(batch, table);
      Tuple row = numbering.insert(values);
      row.checkNotNull();
      Tuple existing = conflict(batch.context().work(), batch.txState().read(table), row);
      if (existing == null) {
        inserted.add(row);
      } else {
        row = update(batch, start, existing, row, parameters);
        numbering = new RowNumbering(batch, table);
      }
      if (row != null) {
        numbering.observe(row);
        batch.save(numbering);
        batch.apply(table, List.of(new RowDelta(existing, row)));
        written.add(row);
        count++;
      }
    }
    return count;
  }

  private @Nullable Tuple conflict(WorkMeter work, TableReader rows, Tuple row) {
    for (IndexDef index : keys) {
      work.seek();
      byte[] values = index.valueKey(row);
      byte[] key =
          values == null || index.isPrimary() ? values : rows.probe(index, List.of(values)).get(0);
      Tuple existing = key == null ? null : rows.get(key);
      if (existing != null) {
        work.row(ValueSizes.length(existing.values()));
        return existing;
      }
    }
    return null;
  }

  private @Nullable Tuple update(
      WriteBatch batch,
      TransactionState start,
      Tuple existing,
      Tuple proposed,
      @Nullable Object[] parameters) {
    if (assignments == null) {
      return null;
    } else if (select == null) {
      return assignments.apply(batch, existing, TableRules.NO_PARAMETERS, parameters);
    }
    @Nullable Object[] both = Arrays.copyOf(existing.values(), 2 * existing.width());
    System.arraycopy(proposed.values(), 0, both, existing.width(), proposed.width());
    Iterator<@Nullable Object[]> results =
        TableRules.run(
            select, table, batch.context(), start, parameters, Collections.singletonList(both));
    return results.hasNext()
        ? assignments.apply(batch, existing, results.next(), parameters)
        : null;
  }
}
