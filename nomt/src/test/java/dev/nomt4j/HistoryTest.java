package dev.nomt4j;

import static dev.nomt4j.SampleKeys.block;
import static dev.nomt4j.SampleKeys.key;
import static dev.nomt4j.SampleKeys.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
