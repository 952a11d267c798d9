package dev.nomt4j;

import static dev.nomt4j.SampleKeys.block;
import static dev.nomt4j.SampleKeys.key;
import static dev.nomt4j.SampleKeys.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.internal.files.Tuning;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HistoryTest {
  @TempDir Path directory;

  @Test
  void aRollbackSurvivesAReopenAndAnotherBlockTakesTheHeight() {
    Head first;
    try (Nomt db = Nomt.open(directory)) {
      first = commit(db, "first");
      commit(db, "second");
    }
    try (Nomt db = Nomt.open(directory)) {
      assertThat(db.rollback(1)).isEqualTo(first);
    }
    try (Nomt db = Nomt.open(directory)) {
      assertThat(db.head()).isEqualTo(first);
      commit(db, "other");
      assertThat(db.changes(2))
          .containsExactly(new Change(false, key(1), value("first"), value("other")));
    }
  }

  @Test
  void askingBeyondTheWindowNamesItAndChangesNothing() {
    try (Nomt db = Nomt.open(directory, Options.defaults().history(2))) {
      for (int i = 1; i <= 5; i++) {
        commit(db, "" + i);
      }
    }
    try (Nomt db = Nomt.open(directory)) {
      String window = "outside the history window, which is from height 3 to 5";
      assertThatThrownBy(() -> db.rollback(3)).hasMessageContaining(window);
      assertThatThrownBy(() -> db.snapshotAt(2)).hasMessageContaining(window);
      assertThatThrownBy(() -> db.snapshotAt(6)).hasMessageContaining(window);
      assertThatThrownBy(() -> db.changes(3)).hasMessageContaining(window);
      assertThat(db.snapshotAt(3).get(key(1))).isEqualTo(value("3"));
      assertThat(db.rollback(2).height()).isEqualTo(3);
      assertThatThrownBy(() -> db.rollback(1)).hasMessageContaining("from height 3 to 3");
    }
  }

  @Test
  void aWindowThatIsWidenedDoesNotReachCommitsThatKeptNoHistory() {
    try (Nomt db = Nomt.open(directory, Options.defaults().history(0))) {
      commit(db, "1");
      commit(db, "2");
    }
    try (Nomt db = Nomt.open(directory, Options.defaults().history(9))) {
      commit(db, "3");
      assertThat(db.oldestHeight()).isEqualTo(2);
      assertThat(db.snapshotAt(2).get(key(1))).isEqualTo(value("2"));
    }
  }

  @ParameterizedTest(name = "killed: {0}")
  @ValueSource(booleans = {false, true})
  void theWindowsStartNeverMovesBackWhateverItsLength(boolean killed) {
    SimulatedDisk disk = new SimulatedDisk(0);
    Tuning tuning = Tuning.of(1 << 20);
    Nomt db = Nomt.open(disk, Options.defaults(), tuning);
    for (int i = 1; i <= 50; i++) {
      commit(db, "" + i);
    }
    long[][] lengthsAndStarts = {{20, 30}, {128, 30}, {2, 48}, {5, 48}, {0, 50}, {128, 50}};
    for (long[] step : lengthsAndStarts) {
      if (!killed) {
        db.close();
      }
      disk = disk.afterKill(0);
      db = Nomt.open(disk, Options.defaults().history((int) step[0]), tuning);
      assertThat(db.oldestHeight()).isEqualTo(step[1]);
      assertThat(db.snapshotAt(step[1]).get(key(1))).isEqualTo(value("" + step[1]));
    }
    db.close();
  }

  @Test
  void theChangesOfAnyHeightAreFoundInAFewReadsAlsoAfterRollbacks() {
    Random random = new Random(1);
    List<String> values = new ArrayList<>(List.of(""));
    try (Nomt db = Nomt.inMemory(Options.defaults().history(1500))) {
      for (int round = 0; round < 40; round++) {
        for (int left = round == 0 ? 1600 : random.nextInt(60); left >= 0; left--) {
          values.add(round + "/" + left);
          commit(db, values.get(values.size() - 1));
        }
        int undone = random.nextInt(30);
        values.subList((int) db.rollback(undone).height() + 1, values.size()).clear();
        db.checkpoint();
        long before = db.stats().bytesRead();
        for (int i = 0; i < 50; i++) {
          int height = values.size() - 1 - random.nextInt(i % 2 == 0 ? 40 : 1000);
          List<Change> streamed = new ArrayList<>();
          db.forEachChange(height, streamed::add);
          assertThat(streamed)
              .containsExactly(
                  new Change(
                      false, key(1), value(values.get(height - 1)), value(values.get(height))));
        }
        // Opening a segment reads 4 KiB, and each header on the way back is 112 bytes.
        assertThat((db.stats().bytesRead() - before) / 50).isLessThan(10_000);
      }
    }
  }

  @Test
  void anOverlayThatIsTheHeadAgainCanBeBuiltOn() {
    try (Nomt db = Nomt.inMemory(Options.defaults())) {
      Overlay kept = block(db.beginSession(), 1, "kept");
      Overlay undone = block(db.beginSession(kept), 1, "undone");
      db.commit(undone);
      assertThat(db.snapshot(kept).get(key(1))).isEqualTo(value("kept"));
      db.rollback(1);
      assertThat(db.beginSession(kept).commit()).isEqualTo(new Head(2, kept.root()));
      assertThatThrownBy(() -> db.beginSession(undone)).hasMessageContaining("by a rollback");
    }
  }

  @Test
  void listenersHearInOrderEvenBesideOneThatFails() {
    List<String> heard = new ArrayList<>();
    try (Nomt db = Nomt.inMemory(Options.defaults())) {
      Subscription meddler = db.addListener(head -> db.rollback(1));
      Subscription subscription =
          db.addListener(
              new CommitListener() {
                @Override
                public void committed(Head head) {
                  heard.add("+" + head.height() + "@" + db.head().height());
                }

                @Override
                public void rolledBack(Head head) {
                  heard.add("-" + head.height());
                }
              });
      commit(db, "1");
      meddler.close();
      db.commit(block(db.beginSession(block(db.beginSession(), 1, "2")), 1, "3"));
      db.rollback(2);
      subscription.close();
      commit(db, "unheard");
    }
    assertThat(heard).containsExactly("+1@1", "+2@2", "+3@3", "-1");
  }

  private static Head commit(Nomt db, String value) {
    return db.commit(block(db.beginSession(), 1, value));
  }
}
