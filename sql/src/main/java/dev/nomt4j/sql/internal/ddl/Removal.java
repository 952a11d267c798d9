package dev.nomt4j.sql.internal.ddl;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.Relation;
import dev.nomt4j.sql.internal.catalog.ResolvedForeignKey;
import dev.nomt4j.sql.internal.catalog.StorageTier;
import dev.nomt4j.sql.internal.catalog.TableCounters;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.TableDraft;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Ddl;
import dev.nomt4j.sql.internal.parse.TableName;
import dev.nomt4j.sql.internal.parse.Token;
import dev.nomt4j.sql.internal.query.StatementContext;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.write.ForeignKeys;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** DROP and TRUNCATE, and what CASCADE takes away with the thing that it names. */
final class Removal {
  private final StatementContext context;
  private TransactionState txState;

  Removal(StatementContext context, TransactionState txState) {
    this.context = context;
    this.txState = txState;
  }

  TransactionState drop(Ddl.Drop drop) {
    if (drop.target() == Ddl.Droppable.INDEX) {
      Catalog root = txState.catalog().upTo(StorageTier.STATE);
      StorageTier reach =
          reach(
              drop.names(),
              name ->
                  SchemaEditor.tableWithIndex(root, name.schemaName(), name.name().text()) != null);
      drop.names().forEach(name -> dropIndex(name, drop, reach));
      return txState;
    }
    Catalog visible =
        drop.target() == Ddl.Droppable.SEQUENCE
            ? txState.catalog().upTo(StorageTier.STATE)
            : visible(drop.names());
    Set<Relation> doomed = new LinkedHashSet<>();
    String kind = Names.lowerAscii(drop.target().name());
    for (TableName name : drop.names()) {
      Relation relation = visible.find(name);
      if (relation == null && !drop.ifExists()) {
        throw name.name().failure(SqlState.NO_SUCH_TABLE, "there is no " + kind + " " + name);
      } else if (relation != null && !Catalog.kindOf(relation).equals(kind)) {
        throw name.name().failure(SqlState.INVALID, name + " is not a " + kind);
      } else if (relation != null) {
        doomed.add(relation);
      }
    }
    if (drop.cascade()) {
      doomed.addAll(Views.readingAny(doomed, context, txState));
    }
    for (Relation relation : doomed) {
      if (relation instanceof TableDef table) {
        empty(table, doomed, drop.cascade());
      }
    }
    doomed.forEach(relation -> txState = txState.with(txState.catalog().without(relation)));
    return txState;
  }

  /** A deterministic statement that names anything in the root sees nothing outside it. */
  private StorageTier reach(List<TableName> names, Predicate<TableName> inRoot) {
    return context.deterministic() && names.stream().anyMatch(inRoot)
        ? StorageTier.STATE
        : StorageTier.MEMORY;
  }

  private Catalog visible(List<TableName> names) {
    Catalog all = txState.catalog();
    return all.upTo(reach(names, name -> all.upTo(StorageTier.STATE).find(name) != null));
  }

  /** Charges for a table's rows. Other tables' references to them are dropped, or else refused. */
  private void empty(TableDef table, Set<? extends Relation> others, boolean dropReferences) {
    for (ResolvedForeignKey foreignKey : txState.catalog().foreignKeysTo(table)) {
      if (others.stream()
          .noneMatch(
              other ->
                  other instanceof TableDef child
                      && child.identity() == foreignKey.child().identity())) {
        if (dropReferences) {
          dropConstraint(foreignKey.child(), foreignKey.key().name());
        } else {
          ForeignKeys.refuseAnyChild(context.work(), txState, foreignKey);
        }
      }
    }
    context.work().charge((1L + table.indexes().size()) * txState.read(table).rowCount());
  }

  private void dropIndex(TableName name, Ddl.Drop drop, StorageTier reach) {
    TableDef table =
        SchemaEditor.tableWithIndex(
            txState.catalog().upTo(reach), name.schemaName(), name.name().text());
    if (table != null) {
      if (drop.cascade()) {
        dropReferences(table, key -> Names.same(key.name(), name.name().text()));
      }
      dropConstraint(table, name.name().text());
    } else if (!drop.ifExists()) {
      throw name.name().failure(SqlState.NO_SUCH_INDEX, "there is no index " + name);
    }
  }

  /** Gives each table a new number, under which it has no rows. */
  TransactionState truncate(Ddl.Truncate truncate) {
    Set<TableDef> tables = new LinkedHashSet<>();
    Deque<TableDef> waiting =
        new ArrayDeque<>(truncate.names().stream().map(visible(truncate.names())::table).toList());
    for (TableDef table = waiting.poll(); table != null; table = waiting.poll()) {
      if (tables.add(table) && truncate.cascade()) {
        txState
            .catalog()
            .foreignKeysTo(table)
            .forEach(foreignKey -> waiting.add(foreignKey.child()));
      }
    }
    tables.forEach(table -> empty(table, tables, false));
    for (TableDef table : tables) {
      long identity = txState.counters(table).identity();
      TableDraft draft = table.draft();
      draft.number = txState.catalog().section(table.tier()).nextNumber();
      TableDef now = draft.build();
      txState = txState.with(txState.catalog().with(now));
      if (!truncate.restartIdentity() && identity != TableCounters.UNUSED.identity()) {
        txState = txState.with(now, new TableCounters(0, identity));
      }
    }
    return txState;
  }

  /** Drops what stands in the way of an alteration that has CASCADE. */
  TransactionState clearFor(Ddl.Alteration alteration, TableDef table) {
    if (alteration instanceof Ddl.DropConstraint drop && drop.cascade()) {
      dropReferences(table, key -> Names.same(key.name(), drop.name().text()));
    } else if (alteration instanceof Ddl.DropColumn drop && drop.cascade()) {
      int position = table.position(drop.name());
      dropReferences(table, key -> key.positions().contains(position));
      TableAlteration.usersOf(latest(table), position).forEach(name -> dropConstraint(table, name));
    }
    return txState;
  }

  private void dropReferences(TableDef table, Predicate<IndexDef> toKey) {
    for (ResolvedForeignKey foreignKey : txState.catalog().foreignKeysTo(table)) {
      if (toKey.test(foreignKey.parentKey())) {
        dropConstraint(foreignKey.child(), foreignKey.key().name());
      }
    }
  }

  private TableDef latest(TableDef table) {
    return (TableDef) requireNonNull(txState.catalog().find(table.schema(), table.name()));
  }

  private void dropConstraint(TableDef table, String name) {
    txState =
        new TableAlteration(context, txState, latest(table))
            .run(new Ddl.DropConstraint(Token.of(Token.Type.NAME, name), false, false));
  }
}
