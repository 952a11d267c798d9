package dev.nomt4j;

import static dev.nomt4j.SampleKeys.key;
import static dev.nomt4j.SampleKeys.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.allocator.internal.io.Bytes;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.internal.friend.SqlAccess;
import dev.nomt4j.trie.Scheme;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class ArchiveTest {
  private static final Options ARCHIVE = Options.defaults().scheme(Scheme.SHA256).archive();

  private final SimulatedDisk disk = new SimulatedDisk(0);
  private final StoreWorkload work = new StoreWorkload(1, Scheme.SHA256, 90);
  private final List<State> chain = new ArrayList<>(List.of(State.empty()));

  @Test
  void readsEveryHeightOnBothSidesOfTheCheckpoint() {
    try (Nomt db = Nomt.open(disk, ARCHIVE, tuning(25, 1 << 20))) {
      commit(db, 20, 10);
      amend(db);
      commit(db, 20, 70);
      db.checkpoint();
      amend(db);
      commit(db, 20, 10);

      assertThat(db.stats().unsettledOverlays()).isEqualTo(21);
      verify(db, 0);
    }
  }

  @Test
  void aRollbackIsOneRecordAboveTheCheckpointAndCutsTheTreeBelowIt() {
    try (Nomt db = Nomt.open(disk, ARCHIVE, tuning(99, 1 << 20))) {
      commit(db, 15, 20);
      db.checkpoint();
      commit(db, 10, 20);
      long checkpoints = db.stats().checkpoints();
      rollback(db, 4);
      commit(db, 2, 20);
      assertThat(db.stats().checkpoints()).isEqualTo(checkpoints);

      try (Snapshot undone = db.snapshotAt(20)) {
        State before = chain.get(20);
        rollback(db, 20);
        commit(db, 8, 20);
        db.checkpoint();
        before.verify(undone);
      }
      verify(db, 0);
    }
  }

  @Test
  void aLongTailIsUndoneOneCommitAfterAnother() {
    try (Nomt db = Nomt.open(disk, ARCHIVE, tuning(999, 1 << 20))) {
      commit(db, 25, 20);
      amend(db);
      commit(db, 25, 20);
      for (int step = 1; step <= 30; step++) {
        rollback(db, 1);
        if (step % 10 == 0) {
          commit(db, 2, 20);
          verify(db, 0);
        }
      }
      assertThat(db.stats().checkpoints()).isZero();
    }
  }

  @Test
  void aWindowBecomesAnArchiveFromItsOldestHeight() {
    try (Nomt db = Nomt.open(disk, ARCHIVE.history(8), tuning(5, 1 << 20))) {
      commit(db, 10, 20);
      amend(db);
      commit(db, 4, 20);
      rollback(db, 2);
      assertThat(db.isArchive()).isFalse();
    }
    assertThat(formatVersion()).isEqualTo(1);
    Nomt.open(disk, ARCHIVE.readOnly(true), tuning(5, 1 << 20)).close();
    assertThat(formatVersion()).isEqualTo(1);

    Nomt.open(disk, ARCHIVE, tuning(5, 9000)).close();
    assertThat(formatVersion()).isEqualTo(2);
    try (Nomt db = Nomt.open(disk, Options.defaults(), tuning(5, 1 << 20))) {
      assertThat(db.isArchive()).isTrue();
      commit(db, 6, 20);
      verify(db, 6);
    }
  }

  @Test
  void aHistoryEndsAnArchiveOnlyIfThatIsAskedFor() {
    Tuning tuning = tuning(5, 1 << 20);
    try (Nomt db = Nomt.open(disk, ARCHIVE, tuning)) {
      commit(db, 6, 20);
    }
    for (Options window :
        List.of(
            Options.defaults().history(2),
            Options.defaults().history(Integer.MAX_VALUE),
            ARCHIVE.history(2).readOnly(true))) {
      assertThatThrownBy(() -> Nomt.open(disk, window, tuning))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContainingAll("is an archive", "dropArchive()");
    }
    try (Nomt db = Nomt.open(disk, Options.defaults(), tuning)) {
      assertThat(db.isArchive()).isTrue();
    }
    try (Nomt db = Nomt.open(disk, ARCHIVE.dropArchive(), tuning)) {
      assertThat(db.isArchive()).isFalse();
      verify(db, 0);
    }

    Nomt.open(disk, ARCHIVE, tuning).close();
    try (Nomt db = Nomt.open(disk, Options.defaults().dropArchive().history(2), tuning)) {
      assertThat(db.isArchive()).isFalse();
      verify(db, 4);
    }
    try (Nomt db = Nomt.open(disk, ARCHIVE.dropArchive(), tuning)) {
      assertThat(db.stats().history()).isEqualTo(2);
    }
  }

  @Test
  void aBackupAndACompactionKeepEveryHeight() {
    SimulatedDisk backup = new SimulatedDisk(0);
    try (Nomt db = Nomt.open(disk, ARCHIVE, tuning(12, 1 << 20))) {
      commit(db, 20, 20);
      db.prune(5);
      db.backup(backup);
      db.rebuildTrie();
      db.compact();
      verify(db, 5);
    }
    try (Nomt copy = Nomt.open(backup, Options.defaults(), tuning(12, 1 << 20))) {
      assertThat(copy.isArchive()).isTrue();
      verify(copy, 5);
    }
  }

  @Test
  void aReaderWhoCannotReplayTheLogStillReadsAndCopiesEveryHeight() {
    SimulatedDisk crashed;
    try (Nomt db = Nomt.open(disk, ARCHIVE, tuning(99, 1 << 20))) {
      commit(db, 6, 20);
      db.checkpoint();
      commit(db, 6, 20);
      rollback(db, 5);
      amend(db);
      commit(db, 3, 20);
      crashed = disk.afterKill(0);
    }
    SimulatedDisk backup = new SimulatedDisk(0);
    try (Nomt reader = Nomt.open(crashed, Options.defaults().readOnly(true), tuning(99, 30_000))) {
      verify(reader, 0);
      reader.backup(backup);
    }
    try (Nomt copy = Nomt.open(backup, Options.defaults(), tuning(99, 30_000))) {
      verify(copy, 0);
    }
  }

  @Test
  void anOldHeightIsOpenedAndReadWithoutTheLog() {
    try (Nomt db = Nomt.open(disk, ARCHIVE, tuning(50, 1 << 20))) {
      IntStream.rangeClosed(1, 400).forEach(height -> put(db, height));
    }
    try (Nomt db = Nomt.open(disk, Options.defaults().readOnly(true), tuning(50, 1 << 20))) {
      List<String> read = new ArrayList<>();
      disk.watch((call, name) -> read.add(name));
      try (Snapshot past = db.snapshotAt(3)) {
        assertThat(past.get(key(1))).isEqualTo(value("3"));
      }
      // Three lookups, in a tree of nodes with four children.
      assertThat(read).containsOnly("pages").hasSizeLessThanOrEqualTo(3 * 7);
      assertThat(db.history(key(1), 200, 2))
          .containsExactly(new KeyVersion(200, value("200")), new KeyVersion(199, value("199")));
      assertThat(read).containsOnly("pages");
    }
  }

  @Test
  void pruningAfterEveryBlockKeepsTheFilesFromGrowing() {
    long[] sizes = new long[2];
    try (Nomt db = Nomt.open(disk, ARCHIVE, tuning(10, 1 << 20))) {
      for (int height = 1; height <= 600; height++) {
        put(db, height);
        db.prune(Math.max(0, height - 100));
        int half = (height - 1) / 300;
        sizes[half] = Math.max(sizes[half], db.stats().pageFileBytes() + db.stats().logBytes());
      }
      assertThat(sizes[1]).isLessThan(sizes[0] * 5 / 4);
      assertThat(db.history(key(1), 600, 999)).hasSize(100);

      long inUse = bytesInUse(db);
      db.prune(600);
      db.checkpoint();
      assertThat(bytesInUse(db)).isLessThan(inUse / 4);
      assertThat(db.check().problems()).isEmpty();
    }
  }

  @Test
  void pruningDoesNotListTheDirectoryForEachSegment() {
    try (Nomt db = Nomt.open(disk, ARCHIVE, tuning(99, 1 << 20))) {
      commit(db, 60, 20);
      db.checkpoint();
      int files = disk.list().size();
      int listings = disk.listings();

      db.prune(60);

      assertThat(disk.listings() - listings).isEqualTo(1);
      assertThat(files - disk.list().size()).isGreaterThan(5);
    }
  }

  @Test
  void aStoreThatKeepsEveryHeightCatchesUpOnlyOnceItIsPruned() {
    for (Options options : List.of(ARCHIVE, ARCHIVE.history(Integer.MAX_VALUE))) {
      try (Nomt db = Nomt.inMemory(options)) {
        put(db, 1);
        put(db, 2);
        Head target = new Head(9, db.head().root());

        assertThatThrownBy(() -> db.resumeSync(target))
            .isInstanceOf(IllegalStateException.class)
            .hasMessageContainingAll("keeps every height", "prune(2)");
        assertThat(db.history(key(1), 2, 9)).hasSize(2);

        db.prune(2);
        assertThat(db.resumeSync(target).finish()).isEqualTo(target);
        assertThat(db.oldestHeight()).isEqualTo(9);
      }
    }
  }

  @Test
  void pruningLeavesOpenHandlesValidAndNamesTheRangeAfterwards() {
    try (Nomt db = Nomt.open(disk, ARCHIVE, StoreWorkload.tiny(true))) {
      commit(db, 12, 20);
      Snapshot past = db.snapshotAt(2);
      Overlay next = SampleKeys.block(db.beginSession(), 1, "next");

      assertThat(db.prune(9)).isEqualTo(9);
      assertThat(db.prune(4)).isEqualTo(9);
      db.checkpoint();

      chain.get(2).verify(past);
      verify(db, 9);
      List<ThrowingCallable> outside =
          List.of(
              () -> db.snapshotAt(8),
              () -> db.snapshotAt(13),
              () -> db.headAt(8),
              () -> db.changes(9),
              () -> db.history(key(1), 8, 1),
              () -> db.rollback(4),
              () -> db.prune(13),
              () -> db.prune(-1));
      outside.forEach(
          call ->
              assertThatThrownBy(call)
                  .isInstanceOf(IllegalArgumentException.class)
                  .hasMessageContaining("from height 9 to 12"));
      assertThatThrownBy(() -> db.history(key(1), 12, -1)).hasMessageContaining("limit");
      assertThat(db.commit(next).height()).isEqualTo(13);
    }
  }

  @Test
  void anImportedStateIsTheOldestHeight() {
    try (Nomt db = Nomt.open(disk, ARCHIVE, tuning(3, 1 << 20))) {
      commit(db, 4, 20);
      rollback(db, 4);
      State state = State.empty();
      state.keys().put(work.key(), value("imported"));
      try (StateImport load = db.beginImport()) {
        state.keys().forEach(load::put);
        load.finish(2, null);
      }
      chain.addAll(List.of(state, state));
      commit(db, 5, 20);
      verify(db, 2);
    }
  }

  @Test
  void aChangeThatIsTakenBackWithinItsHeightIsNoVersion() {
    byte[] key = new byte[Nomt.MAX_AUX_KEY_BYTES];
    try (Nomt db = Nomt.open(disk, ARCHIVE, tuning(9, 1 << 20))) {
      for (String text : List.of("a", "a", "b")) {
        try (Session session = db.beginSession()) {
          session.aux().put(key, value(text.repeat(5000)));
          session.commit();
        }
      }
      db.checkpoint();
      try (Session session = db.beginSession()) {
        session.aux().put(key, value("a".repeat(5000)));
        SqlAccess.get().amend(session);
      }

      KeyVersion only = new KeyVersion(1, value("a".repeat(5000)));
      assertThat(db.auxHistory(key, 3, 9)).containsExactly(only);
      db.checkpoint();
      assertThat(db.auxHistory(key, 3, 9)).containsExactly(only);
    }
  }

  private static Tuning tuning(int checkpointCommits, long replayBytes) {
    Tuning tiny = StoreWorkload.tiny(false);
    return new Tuning(
        tiny.shape(),
        tiny.threshold(),
        1 << 20,
        1 << 20,
        checkpointCommits,
        replayBytes,
        tiny.segmentBytes(),
        false);
  }

  private static long bytesInUse(Nomt db) {
    return db.stats().pageFileBytes() - db.stats().freeBytes() + db.stats().logBytes();
  }

  private static void put(Nomt db, int height) {
    try (Session session = db.beginSession()) {
      session.put(key(1), value("" + height));
      session.commit();
    }
  }

  private void commit(Nomt db, int blocks, int deletePercent) {
    for (int i = 0; i < blocks; i++) {
      State state = chain.get(chain.size() - 1).copy();
      try (Session session = db.beginSession()) {
        work.write(session, state, work.random.nextInt(30), deletePercent);
        session.commit();
      }
      chain.add(state);
    }
  }

  private void amend(Nomt db) {
    try (Session session = db.beginSession()) {
      for (int i = 0; i < 10; i++) {
        byte[] key = work.auxKey();
        session.aux().put(key, key);
        chain.get(chain.size() - 1).aux().put(key, key);
      }
      SqlAccess.get().amend(session);
    }
  }

  private void rollback(Nomt db, int commits) {
    db.rollback(commits);
    chain.subList(chain.size() - commits, chain.size()).clear();
  }

  private void verify(Nomt db, int oldest) {
    assertThat(db.oldestHeight()).isEqualTo(oldest);
    assertThat(db.head().height()).isEqualTo(chain.size() - 1);
    for (int height = oldest; height < chain.size(); height++) {
      State state = chain.get(height);
      try (Snapshot past = db.snapshotAt(height)) {
        state.verify(past);
        work.read(past, past.aux(), state);
        work.prove(past, state);
        assertThat(
                past.proveChunk(new byte[32], 1 << 20).verify(past.root()).withPrefix(new byte[0]))
            .hasSize(state.keys().size());
      }
      byte[] key = work.key();
      byte[] auxKey = work.auxKey();
      assertThat(db.history(key, height, 99))
          .isEqualTo(State.versions(chain, State::keys, key, height, oldest, 99));
      assertThat(db.auxHistory(auxKey, height, 3))
          .isEqualTo(State.versions(chain, State::aux, auxKey, height, oldest, 3));
    }
    assertThat(db.check().problems()).isEmpty();
  }

  private int formatVersion() {
    return Bytes.getInt(disk.bytes("meta"), 8);
  }
}
