package dev.nomt4j.bench.scaling;

import static dev.nomt4j.bench.scaling.Trial.key;
import static dev.nomt4j.bench.scaling.Trial.value;

import dev.nomt4j.KeyRange;
import dev.nomt4j.Savepoint;
import dev.nomt4j.Scan;
import dev.nomt4j.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** One session that grows, by the steps that a transaction takes. */
final class SessionCases {
  private static final int HOT_KEYS = 4;

  private SessionCases() {}

  static List<ScalingCase> all() {
    return List.of(
        steps("session/puts", 10_000, SessionCases::put),
        steps("session/aux-puts", 10_000, (session, i) -> session.aux().put(value(i), key(i))),
        steps("session/long-puts", 500, (session, i) -> session.put(key(i), new byte[2000])),
        onStored("session/gets", 3000, (session, i) -> session.get(key(i))),
        onStored("session/deletes", 3000, (session, i) -> session.delete(key(i))),
        onWritten("session/gets-of-own-writes", 10_000, (session, i) -> session.get(key(i))),
        steps("session/scans-between-puts", 1000, SessionCases::putAndScan),
        new ScalingCase("session/held-scans", 500, SessionCases::heldScans),
        new ScalingCase("session/scanned-entries", 5000, SessionCases::scannedEntries),
        steps("session/hot-keys", 10_000, (session, i) -> put(session, i % HOT_KEYS)),
        steps(
            "session/hot-keys-and-scans", 1000, (session, i) -> putAndScan(session, i % HOT_KEYS)),
        onWritten("session/hot-long-value", 300, SessionCases::rewriteLongValue),
        steps("session/previews-between-puts", 100, SessionCases::putAndPreview),
        onWritten(
            "session/previews-of-failures",
            100,
            (session, i) -> fail(session, () -> putAndPreview(session, ~i))),
        new ScalingCase("session/frozen-changes", 3000, SessionCases::frozenChanges),
        new ScalingCase("session/committed-changes", 3000, SessionCases::committedChanges),
        new ScalingCase("session/value-length", 400_000, SessionCases::valueLength),
        new ScalingCase("session/open-at-once", 2000, SessionCases::openAtOnce),
        steps("savepoint/released", 10_000, SessionCases::succeed),
        steps(
            "savepoint/released-hot-keys", 10_000, (session, i) -> succeed(session, i % HOT_KEYS)),
        steps("savepoint/open", 10_000, (session, i) -> nest(session, i % HOT_KEYS)),
        steps("savepoint/scans-under-open", 500, SessionCases::nestAndScan),
        new ScalingCase("savepoint/unwound-with-scans", 500, SessionCases::unwind),
        onWritten(
            "savepoint/rollbacks", 5000, (session, i) -> fail(session, () -> put(session, i))),
        onWritten(
            "savepoint/rollbacks-with-scans",
            1000,
            (session, i) -> fail(session, () -> putAndScan(session, i))),
        new ScalingCase("savepoint/undone-writes", 10_000, SessionCases::undoneWrites));
  }

  private static ScalingCase steps(String name, int size, ObjIntConsumer<Session> step) {
    return new ScalingCase(name, size, trial -> repeat(trial, trial.db.beginSession(), step));
  }

  /** The session starts with as many writes as it takes steps. */
  private static ScalingCase onWritten(String name, int size, ObjIntConsumer<Session> step) {
    return new ScalingCase(
        name, size, trial -> repeat(trial, trial.fill(trial.db.beginSession()), step));
  }

  /** The store has as many keys as the session takes steps. */
  private static ScalingCase onStored(String name, int size, ObjIntConsumer<Session> step) {
    return new ScalingCase(
        name,
        size,
        trial -> {
          trial.load();
          repeat(trial, trial.db.beginSession(), step);
        });
  }

  private static void repeat(Trial trial, Session session, ObjIntConsumer<Session> step) {
    trial.repeat(i -> step.accept(session, i));
    session.close();
  }

  private static void put(Session session, int i) {
    session.put(key(i), value(i));
  }

  private static Scan scanFrom(Session session, int i) {
    Scan scan = session.scan(KeyRange.between(key(i), null));
    scan.next();
    return scan;
  }

  private static void putAndScan(Session session, int i) {
    put(session, i);
    scanFrom(session, i).close();
  }

  private static void putAndPreview(Session session, int i) {
    put(session, i);
    session.previewRoot();
  }

  private static void rewriteLongValue(Session session, int i) {
    session.put(key(0), new byte[4000]);
    scanFrom(session, i).close();
  }

  private static void succeed(Session session, int i) {
    session.release(nest(session, i));
  }

  private static void fail(Session session, Runnable transaction) {
    Savepoint savepoint = session.savepoint();
    transaction.run();
    session.rollbackTo(savepoint);
    session.release(savepoint);
  }

  private static Savepoint nest(Session session, int i) {
    Savepoint savepoint = session.savepoint();
    put(session, i);
    return savepoint;
  }

  private static void nestAndScan(Session session, int i) {
    session.savepoint();
    putAndScan(session, i);
  }

  private static void unwind(Trial trial) {
    Session session = trial.db.beginSession();
    List<Savepoint> savepoints = new ArrayList<>();
    for (int i = 0; i < trial.size; i++) {
      savepoints.add(nest(session, i));
    }
    repeat(
        trial,
        session,
        (same, i) -> {
          same.rollbackTo(savepoints.get(trial.size - 1 - i));
          putAndScan(same, i);
        });
  }

  private static void heldScans(Trial trial) {
    List<Scan> held = new ArrayList<>();
    Session session = trial.db.beginSession();
    trial.repeat(
        i -> {
          put(session, i);
          held.add(scanFrom(session, i));
        });
    held.stream().filter(Scan::hasNext).forEach(Scan::next);
    session.close();
  }

  private static void openAtOnce(Trial trial) {
    List<Session> open = new ArrayList<>();
    trial.repeat(
        i -> {
          open.add(trial.db.beginSession());
          put(open.get(i), i);
        });
    open.forEach(Session::close);
  }

  private static void scannedEntries(Trial trial) {
    try (Session session = trial.fill(trial.db.beginSession())) {
      trial.start();
      session.scan(KeyRange.all()).forEachRemaining(entry -> {});
    }
  }

  private static void undoneWrites(Trial trial) {
    try (Session session = trial.db.beginSession()) {
      trial.start();
      fail(session, () -> trial.fill(session));
    }
  }

  private static void frozenChanges(Trial trial) {
    Session session = trial.fill(trial.db.beginSession());
    trial.start();
    session.freeze();
  }

  private static void committedChanges(Trial trial) {
    trial.load();
    Session session = trial.fill(trial.db.beginSession());
    trial.start();
    session.commit();
  }

  private static void valueLength(Trial trial) {
    Session session = trial.db.beginSession();
    trial.start();
    session.put(key(0), new byte[trial.size]);
    session.get(key(0));
    session.commit();
    trial.db.checkpoint();
  }
}
