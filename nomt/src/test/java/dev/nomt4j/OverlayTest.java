package dev.nomt4j;

import static dev.nomt4j.Overlay.Status.COMMITTED;
import static dev.nomt4j.Overlay.Status.DROPPED;
import static dev.nomt4j.Overlay.Status.FROZEN;
import static dev.nomt4j.Overlay.Status.LIVE;
import static dev.nomt4j.SampleKeys.block;
import static dev.nomt4j.SampleKeys.key;
import static dev.nomt4j.SampleKeys.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.trie.Root;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class OverlayTest {
  private final Nomt db = Nomt.inMemory(Options.defaults());

  @AfterEach
  void close() {
    db.close();
  }

  @Test
  void aCommitTakesItsAncestorsDropsItsRivalsAndKeepsItsDescendants() {
    Overlay parent = block(db.beginSession(), 1, "parent");
    Overlay left = block(db.beginSession(parent), 2, "left");
    Overlay right = block(db.beginSession(parent), 2, "right");
    Overlay leftChild = block(db.beginSession(left), 3, "x");
    Overlay rightChild = block(db.beginSession(right), 3, "x");
    assertThat(leftChild.depth()).isEqualTo(3);
    assertThat(leftChild.parentRoot()).isEqualTo(left.root());
    assertThat(leftChild.ancestorStatuses()).containsExactly(FROZEN, FROZEN, COMMITTED);
    assertThat(leftChild.allAncestorsCommitted()).isFalse();

    assertThat(db.commit(left)).isEqualTo(new Head(2, left.root()));

    assertThat(parent.status()).isEqualTo(COMMITTED);
    assertThat(leftChild.depth()).isEqualTo(1);
    assertThat(leftChild.allAncestorsCommitted()).isTrue();
    assertThat(leftChild.isOrphaned()).isFalse();
    assertThat(rightChild.isOrphaned()).isTrue();
    assertThatThrownBy(() -> db.beginSession(right))
        .isInstanceOf(StaleOverlayException.class)
        .hasMessageContainingAll("height 2", right.root().toString(), "a rival was committed");
    assertThatThrownBy(rightChild::validate).hasMessageContaining("its ancestor of height 2");
    assertThatThrownBy(() -> db.beginSession(parent)).hasMessageContaining("head is at height 2");
    assertThatThrownBy(() -> db.commit(left)).hasMessageContaining("has been committed");
    assertThatThrownBy(left::drop).hasMessageContaining("only a rollback drops it");
    assertThat(db.commit(leftChild).height()).isEqualTo(3);
  }

  @Test
  void aParentIsKnownByIdentityThoughRootsRepeat() {
    db.commit(block(db.beginSession(), 1, "A"));
    Overlay stale = block(db.beginSession(), 2, "x");
    Session late = db.beginSession();
    assertThat(late.status()).isEqualTo(LIVE);
    db.beginSession().commit();
    db.commit(block(db.beginSession(), 1, "B"));
    db.commit(block(db.beginSession(), 1, "A"));
    assertThat(db.head().root()).isEqualTo(stale.parentRoot());

    assertThatThrownBy(() -> db.commit(stale)).isInstanceOf(StaleOverlayException.class);
    assertThat(late.status()).isEqualTo(DROPPED);
    assertThatThrownBy(late::commit).isInstanceOf(StaleOverlayException.class);
    assertThat(late.get(key(1))).isEqualTo(value("A"));
    assertThat(db.head().height()).isEqualTo(4);
  }

  @Test
  void aCommittedOverlayKnowsWhetherAnyOfManyRollbacksUndidIt() {
    Random random = new Random(1);
    List<Overlay> all = new ArrayList<>();
    List<Overlay> standing = new ArrayList<>();
    for (int step = 0; step < 600; step++) {
      if (random.nextInt(3) > 0) {
        Overlay block = db.beginSession().freeze();
        db.commit(block);
        all.add(block);
        standing.add(block);
      } else {
        int undone = Math.min(standing.size(), random.nextInt(4));
        db.rollback(undone);
        standing.subList(standing.size() - undone, standing.size()).clear();
      }
      for (int i = 0; step % 50 == 49 && i < all.size(); i++) {
        Overlay asked = all.get(random.nextInt(all.size()));
        assertThat(asked.status()).isEqualTo(standing.contains(asked) ? COMMITTED : DROPPED);
      }
    }
  }

  @Test
  void aRootIsTheSameWheneverTheParentCommits() {
    Overlay parent = block(db.beginSession(), 1, "parent");
    Overlay before = block(db.beginSession(parent), 2, "child");
    Session during = db.beginSession(parent);
    db.commit(parent);
    db.checkpoint();
    assertThat(block(during, 2, "child").root()).isEqualTo(before.root());
    assertThat(block(db.beginSession(parent), 2, "child").root()).isEqualTo(before.root());
  }

  @Test
  void aKeyThatOnlyOverlaysEverHadCanBeDeleted() {
    Session session = db.beginSession(block(db.beginSession(), 1, "brief"));
    session.delete(key(1));
    assertThat(session.commit()).isEqualTo(new Head(2, Root.EMPTY));
    db.checkpoint();
    assertThat(db.check().problems()).isEmpty();
  }

  @Test
  void aSnapshotOutlivesItsOverlay() {
    Overlay overlay = block(db.beginSession(), 1, "lost");
    try (Snapshot snapshot = db.snapshot(overlay)) {
      overlay.drop();
      db.commit(block(db.beginSession(), 1, "won"));
      db.checkpoint();
      assertThat(snapshot.get(key(1))).isEqualTo(value("lost"));
    }
    assertThatThrownBy(() -> db.snapshot(overlay)).isInstanceOf(StaleOverlayException.class);
  }

  @Test
  void anOverlayOfAnotherStoreIsRefused() {
    try (Nomt other = Nomt.inMemory(Options.defaults())) {
      Overlay foreign = block(other.beginSession(), 1, "x");
      assertThatThrownBy(() -> db.commit(foreign)).hasMessageContaining("another store");
    }
  }

  @Test
  void aLaggingCommitterKeepsABoundedNumberOfOverlays() {
    Deque<Overlay> pending = new ArrayDeque<>();
    pending.add(block(db.beginSession(), 0, "0"));
    for (int i = 1; i < 2000; i++) {
      pending.add(block(db.beginSession(pending.getLast()), i % 100, "" + i));
      if (pending.size() > 32) {
        db.commit(pending.removeFirst());
      }
    }
    assertThat(db.stats().frozenOverlays()).isEqualTo(32);
    assertThat(db.stats().unsettledOverlays()).isLessThanOrEqualTo(320);
    assertThat(db.stats().openHandles()).isZero();
  }
}
