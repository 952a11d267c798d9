package dev.nomt4j.sql.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.SequenceDef;
import dev.nomt4j.sql.internal.catalog.StorageTier;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.ddl.SchemaEditor;
import dev.nomt4j.sql.internal.isolation.NumberDraws;
import dev.nomt4j.sql.internal.isolation.ReadSet;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Command;
import dev.nomt4j.sql.internal.parse.Ddl;
import dev.nomt4j.sql.internal.query.ResultColumn;
import dev.nomt4j.sql.internal.query.Rows;
import dev.nomt4j.sql.internal.query.StatementContext;
import dev.nomt4j.sql.internal.store.CommittedState;
import dev.nomt4j.sql.internal.store.StoreView;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.work.MemoryAccount;
import dev.nomt4j.sql.internal.work.WorkMeter;
import dev.nomt4j.sql.internal.write.Modification;
import dev.nomt4j.sql.internal.write.TableRules;
import dev.nomt4j.sql.internal.write.WriteBatch;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One connection's statements and transaction. One thread uses it at a time. */
public final class Client implements AutoCloseable {
  private static final Modification.Outcome NOTHING =
      new Modification.Outcome(List.of(0L), List.of(), List.of(), null);
  private static final int REMEMBERED_TABLES = 64;

  private final Database database;
  private final ConnectionBase base;
  private final ClientSettings settings;
  private final Supplier<StoreView> reader;
  private final Set<OpenRows> results = new HashSet<>();
  private final Map<TableDef, TableRules> rules = new HashMap<>();
  private final Map<SequenceDef, Long> lastValues = new HashMap<>();
  private @Nullable Transaction transaction;
  private boolean serializable;
  private boolean autoCommit = true;
  private boolean readOnly;
  private boolean writing;

  Client(Database database, ConnectionBase base, ClientSettings settings) {
    this.database = database;
    this.base = base;
    this.settings = settings;
    this.reader = () -> base.open(false);
    this.readOnly = settings.readOnly();
  }

  public Database database() {
    return database;
  }

  public ClientSettings settings() {
    return settings;
  }

  public boolean autoCommit() {
    return autoCommit;
  }

  public void setAutoCommit(boolean on) {
    if (on) {
      commit();
    }
    autoCommit = on;
  }

  public boolean inTransaction() {
    return transaction != null;
  }

  public boolean isSerializable() {
    return transaction == null ? serializable : transaction.serializable;
  }

  public void setSerializable(boolean on) {
    if (transaction != null) {
      transaction.set(new Command.Control.Modes(on, null));
    }
    serializable = on;
  }

  public boolean isReadOnly() {
    return readOnly
        || (transaction != null && transaction.readOnly)
        || settings.readOnly()
        || base instanceof ConnectionBase.OnSnapshot;
  }

  public void setReadOnly(boolean on) {
    readOnly = on;
  }

  void repairIndexes() {
    if (database.stores().staleSeen() && base instanceof ConnectionBase.OnHead && !isReadOnly()) {
      database.committer().repairIndexes();
    }
  }

  private TransactionState latest() {
    return TransactionState.of(database.stores().open(reader), settings.spillBytes());
  }

  /** Returns the transaction, which starts now if autocommit is off, or null if there is none. */
  private @Nullable Transaction current() {
    return current(false);
  }

  /** The same, or null for a statement that stands apart from any transaction. */
  private @Nullable Transaction current(boolean apart) {
    if (writing) {
      throw SqlState.BAD_TRANSACTION_STATE.failure(
          "a hook or a listener cannot use the connection that called it");
    } else if (apart) {
      return null;
    }
    if (transaction == null) {
      repairIndexes();
      transaction = autoCommit ? null : new Transaction(latest(), false, serializable);
    }
    return transaction;
  }

  private StatementContext context(WorkMeter work) {
    return new StatementContext(
        database.plans(),
        work,
        settings.direct(),
        settings.deterministic(),
        System.currentTimeMillis(),
        new NumberDraws(
            !settings.deterministic() && base instanceof ConnectionBase.OnHead, lastValues),
        StorageTier.MEMORY);
  }

  /** Reads what a statement would, if it ran now. */
  private <T> T withCurrentState(ParsedStatement statement, Function<TransactionState, T> action) {
    Transaction open = current();
    if (open != null) {
      return action.apply(open.stateFor(statement));
    }
    TransactionState txState = latest();
    try (CommittedState committed = txState.committed()) {
      return action.apply(txState);
    }
  }

  /** Returns the schema, without starting a transaction. */
  public Catalog catalog() {
    if (transaction != null) {
      return transaction.txState.catalog();
    }
    try (CommittedState committed = latest().committed()) {
      return committed.catalog();
    }
  }

  /** Starts a query. Its meter is closed with its rows. */
  public OpenRows query(ParsedStatement statement, @Nullable Object[] parameters, WorkMeter work) {
    if (!statement.isQuery()) {
      Rows rows =
          requireNonNull(update(statement, Collections.singletonList(parameters), work).result());
      return new OpenRows(rows.columns(), rows.iterator());
    }
    return withCurrentState(
        statement,
        txState -> {
          Rows rows = statement.read(context(work), txState, parameters);
          if (!rows.lazy()) {
            return new OpenRows(rows.columns(), rows.iterator());
          }
          OpenRows result =
              new OpenRows(
                  rows.columns(), rows.iterator(), txState.committed().retain(), work, results);
          results.add(result);
          // An error in the first row belongs to the call that ran the query.
          result.hasNext();
          return result;
        });
  }

  public List<ResultColumn> describe(ParsedStatement statement, @Nullable Object[] parameters) {
    return withCurrentState(
        statement,
        txState -> statement.describe(context(WorkMeter.unlimited()), txState, parameters));
  }

  /** Runs a statement that is no plain query, once for each set of parameters: all, or none. */
  public Modification.Outcome update(
      ParsedStatement statement, List<@Nullable Object[]> parameterSets, WorkMeter work) {
    if (statement.command() instanceof Command.Control control) {
      control(control);
      return NOTHING;
    } else if (isReadOnly()) {
      throw SqlState.READ_ONLY.failure("the connection is read-only");
    }
    Transaction open = current(statement.commitsAlone());
    Modification.Outcome[] outcome = {NOTHING};
    UnaryOperator<TransactionState> change =
        txState -> {
          try {
            StatementContext context = context(work);
            return checked(
                context.draws().saveTo(write(statement, parameterSets, context, txState, outcome)));
          } catch (OutOfMemoryError e) {
            throw MemoryAccount.heapExhausted(e);
          }
        };
    writing = true;
    try (work) {
      if (open != null) {
        open.txState = change.apply(open.stateFor(statement)).noting(null);
      } else if (base instanceof ConnectionBase.OnHead) {
        // Taking the commit lock first, a lone statement never conflicts with another transaction.
        database.committer().exclusively(work.cancellation(), () -> alone(change));
      } else {
        alone(change);
      }
    } finally {
      writing = false;
    }
    return outcome[0];
  }

  private void alone(UnaryOperator<TransactionState> change) {
    TransactionState txState = latest();
    try (CommittedState committed = txState.committed()) {
      commit(change.apply(txState), null);
    }
  }

  private TransactionState write(
      ParsedStatement statement,
      List<@Nullable Object[]> parameterSets,
      StatementContext context,
      TransactionState txState,
      Modification.Outcome[] outcome) {
    if (statement.command() instanceof Ddl ddl) {
      return SchemaEditor.run(ddl, context, txState, settings.defaultSchema());
    }
    if (rules.size() > REMEMBERED_TABLES) {
      rules.clear();
    }
    WriteBatch batch =
        new WriteBatch(context, txState, table -> rules.computeIfAbsent(table, TableRules::new));
    outcome[0] = statement.write(batch, parameterSets);
    if (batch.txState() != txState) {
      // A hook may use tables that only this node has.
      context.work().uncharged(() -> database.hooks().forEach(hook -> HookCall.run(hook, batch)));
    }
    return batch.finish();
  }

  /** Two places that each survive a crash could not commit as one. */
  private TransactionState checked(TransactionState txState) {
    if (!txState.catalog().moduleSchemas().isEmpty()) {
      List<String> durable =
          txState.writtenTables().stream()
              .filter(table -> table.tier() != StorageTier.MEMORY)
              .map(table -> table.schema().equals(Catalog.LOCAL) ? Catalog.MAIN : table.schema())
              .distinct()
              .toList();
      if (durable.size() > 1) {
        throw SqlState.NOT_SUPPORTED.failure(
            "one transaction cannot write to both of the persistent schemas "
                + durable.get(0)
                + " and "
                + durable.get(1));
      }
    }
    return txState;
  }

  public void control(Command.Control control) {
    String savepoint = control.savepoint();
    switch (control.action()) {
      case BEGIN -> begin().set(control.modes());
      case SET -> {
        Transaction open = current();
        if (open == null) {
          throw SqlState.BAD_TRANSACTION_STATE.failure(
              "there is no transaction to set, since autocommit is on");
        }
        open.set(control.modes());
      }
      case COMMIT -> commit();
      case ROLLBACK -> rollback();
      case SAVEPOINT -> {
        Transaction open = current();
        transaction = open != null ? open : new Transaction(latest(), true, serializable);
        transaction.savepoint(savepoint);
      }
      case ROLLBACK_TO -> withSavepoint(savepoint).rollbackTo(savepoint);
      case RELEASE -> {
        Transaction open = withSavepoint(savepoint);
        if (!open.release(savepoint) && open.bySavepoint && autoCommit) {
          commit();
        }
      }
    }
  }

  private Transaction withSavepoint(String name) {
    if (transaction == null) {
      throw Transaction.unknown(name);
    }
    return requireNonNull(current());
  }

  private Transaction begin() {
    if (transaction != null) {
      throw SqlState.ACTIVE_TRANSACTION.failure("a transaction is already open");
    }
    Transaction open = current();
    transaction = open != null ? open : new Transaction(latest(), false, serializable);
    return transaction;
  }

  /** Ends the transaction, whether or not it can be committed. */
  public void commit() {
    if (transaction != null) {
      Transaction open = requireNonNull(current());
      transaction = null;
      try (CommittedState committed = open.txState.committed()) {
        commit(open.txState, open.reads);
      }
    }
  }

  private void commit(TransactionState txState, @Nullable ReadSet reads) {
    if (txState.hasWrites()) {
      if (base instanceof ConnectionBase.OnSession) {
        List.copyOf(results).forEach(OpenRows::detach);
      }
      database.committer().commit(txState, base, reads);
    }
  }

  public void rollback() {
    if (transaction != null) {
      TransactionState txState = requireNonNull(current()).txState;
      transaction = null;
      txState.committed().close();
    }
  }

  @Override
  public void close() {
    List.copyOf(results).forEach(OpenRows::close);
    rollback();
  }
}
