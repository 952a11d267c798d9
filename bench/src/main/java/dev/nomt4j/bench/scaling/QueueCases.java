package dev.nomt4j.bench.scaling;

import static dev.nomt4j.bench.scaling.Trial.value;

import dev.nomt4j.KeyRange;
import dev.nomt4j.KeyWriter;
import dev.nomt4j.Savepoint;
import dev.nomt4j.Session;
import dev.nomt4j.trie.StatelessSession;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** Taking the first entry of a prefix and deleting it, until there is none. */
final class QueueCases {
  private static final int SIZE = 500;
  private static final int QUEUES = 5;
  private static final KeyRange QUEUE = queue(0);

  private QueueCases() {}

  static List<ScalingCase> all() {
    return List.of(
        drain("queue/forwards", (session, i) -> take(session, QUEUE)),
        drain("queue/backwards", (session, i) -> take(session, QUEUE.reversed())),
        drain("queue/aux", (session, i) -> take(session.aux(), QUEUE)),
        drain("queue/puts-behind", (session, i) -> takeAfterPut(session, Integer.MAX_VALUE - i)),
        drain(
            "queue/puts-among-the-deleted",
            (session, i) -> {
              take(session, QUEUE);
              takeAfterPut(session, i / 2);
            }),
        drain("queue/rollbacks", QueueCases::takeAtSecondTry),
        drain(
            "queue/open-savepoints",
            (session, i) -> {
              session.savepoint();
              take(session, QUEUE);
            }),
        new ScalingCase("queue/several-in-turn", SIZE, QueueCases::severalInTurn),
        new ScalingCase("queue/own-entries", SIZE, QueueCases::ownEntries),
        new ScalingCase("queue/deletes-in-an-overlay", SIZE, trial -> behindDeletes(trial, false)),
        new ScalingCase("queue/deletes-in-the-trees", SIZE, trial -> behindDeletes(trial, true)),
        new ScalingCase("queue/ten-entries-a-block", 200, QueueCases::acrossBlocks),
        new ScalingCase("queue/ten-entries-an-overlay", 200, QueueCases::acrossOverlays),
        new ScalingCase("queue/recording", SIZE, QueueCases::recorded),
        new ScalingCase("queue/stateless", SIZE, QueueCases::stateless));
  }

  private static ScalingCase drain(String name, ObjIntConsumer<Session> step) {
    return new ScalingCase(
        name,
        SIZE,
        trial -> {
          store(trial, 1, trial.size);
          try (Session session = trial.db.beginSession()) {
            trial.repeat(i -> step.accept(session, i));
          }
        });
  }

  private static void severalInTurn(Trial trial) {
    store(trial, QUEUES, trial.size);
    try (Session session = trial.db.beginSession()) {
      trial.repeat(i -> take(session, queue(i % QUEUES)));
    }
  }

  private static void ownEntries(Trial trial) {
    try (Session session = enqueue(trial.db.beginSession(), 1, trial.size)) {
      trial.repeat(i -> take(session, QUEUE));
    }
  }

  private static void behindDeletes(Trial trial, boolean checkpointed) {
    store(trial, 1, 2 * trial.size);
    Session earlier = trial.db.beginSession();
    for (int i = 0; i < trial.size; i++) {
      earlier.delete(slot(0, i));
    }
    if (checkpointed) {
      earlier.commit();
      trial.db.checkpoint();
    }
    try (Session session =
        checkpointed ? trial.db.beginSession() : trial.db.beginSession(earlier.freeze())) {
      trial.repeat(i -> take(session, QUEUE));
    }
  }

  /** No checkpoint takes the deletes away, as in a large store for thousands of blocks. */
  private static void acrossOverlays(Trial trial) {
    store(trial, 1, 10 * trial.size);
    Session session = trial.db.beginSession();
    trial.start();
    for (int block = 0; block < trial.size; block++) {
      for (int i = 0; i < 10; i++) {
        take(session.aux(), QUEUE);
      }
      session = trial.db.beginSession(session.freeze());
    }
  }

  private static void acrossBlocks(Trial trial) {
    store(trial, 1, 10 * trial.size);
    trial.repeat(
        block -> {
          Session session = trial.db.beginSession();
          for (int i = 0; i < 10; i++) {
            take(session.aux(), QUEUE);
          }
          session.commit();
        });
  }

  private static Session recorded(Trial trial) {
    store(trial, 1, trial.size);
    Session session = trial.db.beginRecordingSession();
    trial.repeat(i -> take(session, QUEUE));
    session.freeze();
    return session;
  }

  private static void stateless(Trial trial) {
    StatelessSession session = recorded(trial).witness().verify(trial.db.head().root());
    trial.repeat(i -> session.delete(session.scanPrefix(new byte[1], false).next().key()));
    session.newRoot();
  }

  private static void takeAfterPut(Session session, int place) {
    session.put(slot(0, place), value(place));
    take(session, QUEUE);
  }

  private static void takeAtSecondTry(Session session, int i) {
    Savepoint savepoint = session.savepoint();
    take(session, QUEUE);
    session.rollbackTo(savepoint);
    take(session, QUEUE);
    session.release(savepoint);
  }

  private static void take(KeyWriter space, KeyRange queue) {
    space.delete(space.scan(queue).next().key());
  }

  private static void store(Trial trial, int queues, int entries) {
    enqueue(trial.db.beginSession(), queues, entries).commit();
    trial.db.checkpoint();
  }

  private static Session enqueue(Session session, int queues, int entries) {
    for (int i = 0; i < entries; i++) {
      session.put(slot(i % queues, i), value(i));
      session.aux().put(slot(i % queues, i), value(i));
    }
    return session;
  }

  private static KeyRange queue(int number) {
    return KeyRange.prefix(new byte[] {(byte) number});
  }

  private static byte[] slot(int queue, int place) {
    return ByteBuffer.allocate(32).put(0, (byte) queue).putInt(28, place).array();
  }
}
