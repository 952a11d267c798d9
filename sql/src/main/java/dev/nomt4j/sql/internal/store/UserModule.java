package dev.nomt4j.sql.internal.store;

import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.table.AccessPlan;
import dev.nomt4j.sql.table.Capability;
import dev.nomt4j.sql.table.Index;
import dev.nomt4j.sql.table.KeySpan;
import dev.nomt4j.sql.table.Row;
import dev.nomt4j.sql.table.Table;
import dev.nomt4j.sql.table.TableBatch;
import dev.nomt4j.sql.table.TableModule;
import dev.nomt4j.sql.table.TableView;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A registered module, wrapped so that its failures name it and its rows fit today's definition.
 */
final class UserModule implements TableModule {
  private final String name;
  private final TableModule module;
  private final Set<Capability> capabilities;

  UserModule(String name, TableModule module) {
    this.name = name;
    this.module = module;
    this.capabilities = Set.copyOf(module.capabilities());
    if (capabilities.contains(Capability.AUTHENTICATED)) {
      throw new IllegalArgumentException("only the nomt module is authenticated");
    }
  }

  private <T> T call(Supplier<T> action) {
    try {
      return action.get();
    } catch (RuntimeException e) {
      throw SqlState.EXTERNAL.failure(
          "module " + name + ": " + Objects.requireNonNullElse(e.getMessage(), e), e);
    }
  }

  private void run(Runnable action) {
    call(
        () -> {
          action.run();
          return true;
        });
  }

  @Override
  public Set<Capability> capabilities() {
    return capabilities;
  }

  @Override
  public void validate(Table table) {
    run(() -> module.validate(table));
  }

  @Override
  public AccessPlan choose(Table table, List<AccessPlan> plans) {
    return call(
        () -> {
          AccessPlan chosen = module.choose(table, plans);
          if (!plans.contains(chosen)) {
            throw new IllegalStateException("it chose a plan that was not offered");
          }
          return chosen;
        });
  }

  @Override
  public void apply(List<TableBatch> batches) {
    run(() -> module.apply(batches));
  }

  @Override
  public ModuleView view() {
    return new View(call(module::view));
  }

  private final class View implements ModuleView {
    private final TableView view;

    View(TableView view) {
      this.view = view;
    }

    private Row adopt(Table table, Row row) {
      return ((TableDef) table)
          .adopt(row instanceof Tuple tuple ? tuple : (Tuple) table.rowFromBytes(row.toBytes()));
    }

    private Iterator<Row> adopt(Table table, Iterator<Row> rows) {
      return Cursors.<Row>of(
          () -> call(rows::hasNext) ? call(() -> adopt(table, rows.next())) : null);
    }

    @Override
    public boolean keepsOrder(TableDef table, IndexDef index) {
      return index.isPrimary() || capabilities.contains(Capability.SECONDARY_INDEXES);
    }

    @Override
    public @Nullable Row get(Table table, byte[] key) {
      return getAll(table, List.of(key)).get(0);
    }

    @Override
    public List<@Nullable Row> getAll(Table table, List<byte[]> keys) {
      return call(
          () -> {
            List<@Nullable Row> rows = new ArrayList<>();
            for (Row row : view.getAll(table, keys)) {
              rows.add(row == null ? null : adopt(table, row));
            }
            return rows;
          });
    }

    @Override
    public Iterator<Row> scan(Table table, KeySpan span) {
      return adopt(table, call(() -> view.scan(table, span)));
    }

    @Override
    public Iterator<Row> scan(Table table, Index index, KeySpan span) {
      return adopt(table, call(() -> view.scan(table, index, span)));
    }

    @Override
    public long rowCount(Table table) {
      return call(() -> view.rowCount(table));
    }

    @Override
    public void close() {
      run(view::close);
    }
  }
}
