package dev.nomt4j;

import static dev.nomt4j.SampleKeys.key;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.trie.Scheme;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A step of a long session costs no more than one of a short session, counted in work. */
class SessionWorkTest {
  private static final int COUNT = 600;
  private static final int QUEUES = 3;
  private static final byte[] VALUE = new byte[8];

  /** Where the entries are when the session begins. */
  enum Origin {
    SAME_SESSION,
    OVERLAY,
    TREE
  }

  /** What happens around the taking of each entry. */
  enum Habit {
    NOTHING,
    PUT_AMONG_THE_DELETED,
    PUT_WHILE_THE_SCAN_IS_OPEN,
    FAIL_ONCE,
    LEAVE_SAVEPOINTS_OPEN,
    LEAVE_THE_FIRST
  }

  private final Nomt db = Nomt.inMemory(Options.defaults().scheme(Scheme.SHA256));
  private long deletesWalked;

  @AfterEach
  void close() {
    db.close();
  }

  @ParameterizedTest
  @EnumSource
  void drainingQueuesPassesEachDeleteOnlyAFewTimes(Habit habit) {
    for (Origin origin : Origin.values()) {
      try (Session session = begin(origin)) {
        for (KeyWriter space : List.of(session, session.aux())) {
          deletesWalked = 0;
          for (int i = 0; i < COUNT - 1; i++) {
            for (int queue = 0; queue < QUEUES; queue++) {
              take(session, space, queue, habit);
            }
          }
          assertThat(deletesWalked).as("%s", origin).isLessThan(60L * QUEUES * COUNT);
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"OVERLAY", "TREE"})
  void deletesOfEarlierBlocksArePassedOnce(Origin origin) {
    Session deleter = begin(Origin.TREE);
    for (int i = 0; i < 200; i++) {
      deleter.delete(slot(0, i));
    }
    deleter.commit();
    if (origin == Origin.TREE) {
      db.checkpoint();
    }
    try (Session session = db.beginSession()) {
      for (int i = 0; i < 100; i++) {
        assertThat(first(session, 0, Habit.NOTHING)).isEqualTo(slot(0, 200));
      }
    }
    assertThat(deletesWalked).isLessThanOrEqualTo(200);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aQueueThatIsDrainedOverManyBlocksPassesEachDeleteOnlyAFewTimes(boolean commits) {
    Session session = begin(Origin.TREE);
    for (int i = 0; i < COUNT - 1; i++) {
      take(session, session, 0, Habit.NOTHING);
      for (int idle = 0; i % 10 == 9 && idle < 2; idle++) {
        Overlay block = session.freezeAsync();
        if (commits) {
          db.commit(block);
        }
        session = db.beginSession(block);
      }
    }
    assertThat(deletesWalked).isLessThan(20L * COUNT);
  }

  @Test
  void aKeyThatComesBackAmongTheDeletedIsFoundOnItsOwnForkAndAfterARollback() {
    Session drainer = begin(Origin.TREE);
    for (int i = 0; i < 200; i++) {
      take(drainer, drainer, 0, Habit.NOTHING);
    }
    Overlay drained = drainer.freeze();
    Session writer = db.beginSession(drained);
    writer.put(slot(0, 70), VALUE);
    Overlay refilled = writer.freeze();

    assertThat(first(db.beginSession(refilled), 0, Habit.NOTHING)).isEqualTo(slot(0, 70));
    assertThat(first(db.beginSession(drained), 0, Habit.NOTHING)).isEqualTo(slot(0, 200));
    db.commit(refilled);
    assertThat(first(db.beginSession(), 0, Habit.NOTHING)).isEqualTo(slot(0, 70));
    db.rollback(2);
    assertThat(first(db.beginSession(), 0, Habit.NOTHING)).isEqualTo(slot(0, 0));
  }

  @Test
  void aRecordingSessionDrainsAQueueWithFewReadsAndItsWitnessReplays() {
    begin(Origin.TREE).close();
    Session session = db.beginRecordingSession();
    long before = pagesVisited();
    for (int i = 0; i < COUNT; i++) {
      session.delete(session.scan(KeyRange.prefix(new byte[1])).next().key());
    }
    assertThat(pagesVisited() - before).isLessThan(2 * COUNT);
    assertThat(session.freeze().root()).isEqualTo(session.witness().replay(db.head().root()));
  }

  @Test
  void aPreviewReadsOnlyForWhatHasChangedSinceTheLast() {
    begin(Origin.TREE).close();
    try (Session session = db.beginSession()) {
      long before = pagesVisited();
      for (int i = 0; i < COUNT; i++) {
        Savepoint savepoint = session.savepoint();
        session.put(slot(i % QUEUES, i), key(i));
        session.previewRoot();
        if (i % 3 == 0) {
          session.rollbackTo(savepoint);
        }
        session.release(savepoint);
      }
      assertThat(pagesVisited() - before).isLessThan(10 * COUNT);
      assertThat(session.previewRoot()).isEqualTo(session.freeze().root());
    }
  }

  private Session begin(Origin origin) {
    Session session = db.beginSession();
    for (int i = 0; i < QUEUES * COUNT; i++) {
      session.put(slot(i % QUEUES, i / QUEUES), VALUE);
      session.aux().put(slot(i % QUEUES, i / QUEUES), VALUE);
    }
    if (origin == Origin.TREE) {
      session.commit();
      db.checkpoint();
      return db.beginSession();
    }
    return origin == Origin.OVERLAY ? db.beginSession(session.freeze()) : session;
  }

  private void take(Session session, KeyWriter space, int queue, Habit habit) {
    if (habit == Habit.FAIL_ONCE) {
      Savepoint savepoint = session.savepoint();
      space.delete(first(space, queue, habit));
      session.rollbackTo(savepoint);
      session.release(savepoint);
    } else if (habit == Habit.LEAVE_SAVEPOINTS_OPEN) {
      session.savepoint();
    }
    byte[] key = first(space, queue, habit);
    space.delete(key);
    if (habit == Habit.PUT_AMONG_THE_DELETED) {
      int taken = ByteBuffer.wrap(key).getInt(28);
      byte[] urgent = slot(queue, isReversed(queue) ? (taken + COUNT) / 2 : taken / 2);
      space.put(urgent, VALUE);
      assertThat(first(space, queue, habit)).isEqualTo(urgent);
      space.delete(urgent);
    }
  }

  private byte[] first(KeyWriter space, int queue, Habit habit) {
    KeyRange range = KeyRange.prefix(new byte[] {(byte) queue});
    try (SessionScan scan =
        (SessionScan) space.scan(isReversed(queue) ? range.reversed() : range)) {
      if (habit == Habit.LEAVE_THE_FIRST) {
        scan.next();
      } else if (habit == Habit.PUT_WHILE_THE_SCAN_IS_OPEN) {
        space.put(slot(QUEUES, queue), VALUE);
      }
      byte[] key = scan.next().key();
      deletesWalked += scan.deleteCount();
      return key;
    }
  }

  private long pagesVisited() {
    Stats stats = db.stats();
    return stats.cacheHits() + stats.pageReads();
  }

  private static boolean isReversed(int queue) {
    return queue == 1;
  }

  private static byte[] slot(int queue, int place) {
    return ByteBuffer.allocate(32).put(0, (byte) queue).putInt(28, place).array();
  }
}
