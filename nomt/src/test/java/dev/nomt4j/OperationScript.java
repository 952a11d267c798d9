package dev.nomt4j;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.nomt4j.SeededChain.Version;
import dev.nomt4j.allocator.internal.io.Volume;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.internal.friend.SqlAccess;
import dev.nomt4j.trie.Scheme;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Does everything that changes a store's files, and keeps a {@link SeededChain} of its promises.
 */
final class OperationScript {
  /** How a store is opened. */
  record Setup(
      Scheme scheme, int history, boolean syncCommits, boolean background, boolean streams) {
    /** The history of an archive. */
    static final int ALL = Integer.MAX_VALUE;

    Setup(Scheme scheme, int history, boolean syncCommits, boolean background) {
      this(scheme, history, syncCommits, background, false);
    }

    /** Twelve seeds in a row give every combination, with checkpoints on the caller's thread. */
    static Setup of(long seed) {
      return new Setup(
          Scheme.values()[(int) (seed % 3)],
          seed % 4 < 2 ? 3 : 0,
          seed % 2 == 0,
          false,
          seed % 5 % 2 == 1);
    }

    Setup withHistory(int commits) {
      return new Setup(scheme, commits, syncCommits, background, streams);
    }

    Setup withBackground(boolean threads) {
      return new Setup(scheme, history, syncCommits, threads, streams);
    }

    Options options() {
      Options options = Options.defaults().scheme(scheme).syncCommits(syncCommits);
      return history == ALL ? options.archive() : options.history(history).dropArchive();
    }

    Tuning tuning() {
      return StoreWorkload.tiny(background, streams);
    }

    Nomt open(Volume volume) {
      return Nomt.open(volume, options(), tuning());
    }

    Nomt openReadOnly(Volume volume) {
      return Nomt.open(volume, options().readOnly(true), tuning());
    }
  }

  private static final int KEYS = 60;

  volatile Setup setup;
  volatile SeededChain ledger;
  Nomt db;

  private final Volume volume;
  private final StoreWorkload work;

  /** Goes on with a store that is at one of a ledger's versions. */
  OperationScript(Setup setup, Volume volume, SeededChain ledger, long seed) {
    this.setup = setup;
    this.volume = volume;
    this.ledger = ledger;
    work = new StoreWorkload(0, setup.scheme, KEYS);
    work.random.setSeed(seed);
  }

  OperationScript(Setup setup, Volume volume, long seed) {
    this(setup, volume, new SeededChain(Version.empty()), seed);
  }

  /** Opens the store. Whatever that shows must be durable. */
  void open() {
    db = setup.open(volume);
    ledger = new SeededChain(ledger.find(db));
  }

  void close() {
    db.close();
    ledger.noteDurable();
  }

  /** Checks the head, its history, and every file. */
  void verify() {
    assertEquals(setup.history == Setup.ALL, db.isArchive());
    ledger.current().verify(db);
    assertEquals(List.of(), db.check().problems());
  }

  /** Returns commits, and every other kind of step but an import, in a random order. */
  List<Runnable> steps() {
    List<Runnable> steps = new ArrayList<>();
    steps.addAll(List.of(this::amend, this::reopen, () -> rollback(1), () -> rollback(3)));
    for (Runnable next : List.<Runnable>of(this::sync, this::compact, this::rebuildTrie)) {
      steps.add(
          () -> {
            commit(1); // So that there is something to sync.
            next.run();
          });
    }
    for (int length : new int[] {1, 1, 1, 2, 2, 3, 3}) {
      steps.add(() -> commit(length));
    }
    Collections.shuffle(steps, work.random);
    return steps;
  }

  /** Commits a chain of overlays at once, and so defeats a rival of its first. */
  void commit(int length) {
    try (Session rival = db.beginSession()) {
      rival.put(work.key(), work.bytes(8));
      rival.freeze();
    }
    List<Version> line = new ArrayList<>();
    Version version = ledger.current();
    Overlay tip = null;
    for (int i = 0; i < length; i++) {
      try (Session session = tip == null ? db.beginSession() : db.beginSession(tip)) {
        State state = version.state().copy();
        work.write(session, state, work.random.nextInt(20), 25);
        tip = session.freeze();
        long height = version.head().height() + 1;
        long oldest = Math.max(version.oldest(), height - setup.history);
        version = new Version(new Head(height, state.root(setup.scheme)), state, oldest, version);
        line.add(version);
      }
    }
    line.forEach(ledger::intend);
    assertEquals(version.head(), db.commit(tip));
    returned(setup.syncCommits);
  }

  void amend() {
    Version now = ledger.current();
    State state = now.state().copy();
    byte[] key = work.bytes(1);
    state.aux().put(key, work.bytes(20));
    try (Session session = db.beginSession()) {
      session.aux().put(key, state.aux().get(key));
      ledger.intend(new Version(now.head(), state, now.oldest(), now.below()));
      SqlAccess.get().amend(session);
    }
    returned(setup.syncCommits);
  }

  /** Rolls back so many commits, or as many as history allows. */
  void rollback(int commits) {
    Version now = ledger.current();
    Version past = now.at(Math.max(now.oldest(), now.head().height() - commits));
    if (past != now) {
      ledger.intend(new Version(past.head(), past.state(), now.oldest(), past.below()));
      db.rollback((int) (now.head().height() - past.head().height()));
      returned(true);
    }
  }

  /** Forgets all but so many commits. */
  void prune(int kept) {
    Version now = ledger.current();
    long oldest = now.head().height() - kept;
    if (oldest > now.oldest()) {
      ledger.intend(new Version(now.head(), now.state(), oldest, now.below()));
      assertEquals(oldest, db.prune(oldest));
      returned(true);
    }
  }

  /** Closes the store, and opens it with another history. */
  void reopenWith(int history) {
    close();
    Version now = ledger.current();
    long oldest = Math.max(now.oldest(), now.head().height() - history);
    ledger = new SeededChain(new Version(now.head(), now.state(), oldest, now.below()));
    setup = setup.withHistory(history);
    open();
  }

  /** Imports a state at height 0, or gives up halfway. */
  void load(boolean finish) {
    State state = ledger.current().state().copy();
    for (int i = 0; i < KEYS; i++) {
      state.keys().put(work.key(), work.bytes(i % 10 == 0 ? 700 : 10));
    }
    try (StateImport load = db.beginImport()) {
      state.keys().forEach(load::put);
      if (finish) {
        Head head = new Head(1 + work.random.nextInt(9), state.root(setup.scheme));
        ledger.intend(new Version(head, state, head.height(), null));
        load.finish(head.height(), head.root());
        returned(true);
      }
    }
  }

  void sync() {
    db.sync();
    ledger.noteDurable();
  }

  void checkpoint() {
    db.checkpoint();
    ledger.noteDurable();
  }

  void compact() {
    db.compact();
    ledger.noteDurable();
  }

  void rebuildTrie() {
    db.rebuildTrie();
    ledger.noteDurable();
  }

  void reopen() {
    close();
    open();
  }

  private void returned(boolean durable) {
    ledger.noteReturned();
    if (durable) {
      ledger.noteDurable();
    }
  }
}
