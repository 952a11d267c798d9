package dev.nomt4j;

import static dev.nomt4j.SampleKeys.block;
import static dev.nomt4j.SampleKeys.key;
import static dev.nomt4j.SampleKeys.value;
import static dev.nomt4j.StoreProofTest.tinyStore;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.nomt4j.allocator.internal.io.MemoryVolume;
import dev.nomt4j.trie.ChangeVerifier;
import dev.nomt4j.trie.KeyValue;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DiffTest {
  private record Version(Snapshot snapshot, State state) {}

  @ParameterizedTest
  @EnumSource
  void anyTwoSnapshotsGiveTheDifferenceOfTheirModels(Scheme scheme) {
    StoreWorkload workload = new StoreWorkload(1, scheme, 500);
    Options options = Options.defaults().scheme(scheme);
    try (Nomt tiny = tinyStore(scheme);
        Nomt streaming = Nomt.open(new MemoryVolume(), options, StoreWorkload.tiny(false, true));
        Nomt usual = Nomt.inMemory(options)) {
      List<Version> versions = new ArrayList<>();
      for (Nomt store : List.of(tiny, streaming, usual)) {
        versions.addAll(versions(store, new StoreWorkload(1, scheme, 500)));
      }
      for (int i = 0; i < 15; i++) {
        compare(workload.pick(versions), workload.pick(versions), workload);
      }
    }
  }

  /** Returns the empty state, past heights, the head and an overlay: the same in every store. */
  private static List<Version> versions(Nomt store, StoreWorkload workload) {
    List<State> states = new ArrayList<>(List.of(State.empty()));
    State state = State.empty();
    for (int writes : new int[] {700, 3, 200, 30}) {
      workload.commit(store, state, writes, 25);
      states.add(state.copy());
    }
    List<Version> versions = new ArrayList<>();
    for (int height = 0; height < states.size(); height++) {
      versions.add(new Version(store.snapshotAt(height), states.get(height)));
    }
    Session session = store.beginSession();
    workload.write(session, state, 40, 50);
    versions.add(new Version(store.snapshot(session.freezeAsync()), state));
    return versions;
  }

  private static void compare(Version first, Version second, StoreWorkload workload) {
    first.state.verifyDiff(first.snapshot, second.state, second.snapshot);
    byte[] from = workload.key();
    byte[] to = workload.key();
    List<Change> within = new ArrayList<>(first.state.diff(second.state));
    within.removeIf(
        change ->
            Arrays.compareUnsigned(change.key(), from) < 0
                || Arrays.compareUnsigned(change.key(), to) >= 0);
    KeyRange range = KeyRange.between(from, to);
    assertEquals(within, first.snapshot.diff(second.snapshot, range).toList());
    Collections.reverse(within);
    assertEquals(within, first.snapshot.diff(second.snapshot, range.reversed()).toList());
  }

  @Test
  void aDiffReadsThePagesOfWhatDiffersAndOnlyWhenAsked() {
    Random random = new Random(1);
    try (Nomt store = Nomt.inMemory(Options.defaults().memoryBudget(1 << 20));
        Nomt empty = Nomt.inMemory(Options.defaults())) {
      Session session = store.beginSession();
      for (int i = 0; i < 30_000; i++) {
        session.put(key(random.nextInt()), new byte[60]);
      }
      session.commit();
      store.checkpoint();
      Snapshot before = store.snapshot();
      Snapshot after = store.snapshot(block(store.beginSession(), 7, "new"));
      long wholeBytes = store.stats().pageFileBytes();
      long start = store.stats().bytesRead();

      assertThat(before.diff(after)).containsExactly(new Change(false, key(7), null, value("new")));
      assertThat(empty.snapshot().diff(after).limit(3)).hasSize(3);

      assertThat(store.stats().bytesRead() - start).isLessThan(wholeBytes / 20);
    }
  }

  @Test
  void aDiffEndsWithEitherSnapshotAndNeedsOneScheme() {
    try (Nomt store = tinyStore(Scheme.BLAKE3);
        Nomt other = tinyStore(Scheme.SHA256)) {
      Snapshot empty = store.snapshot();
      Snapshot two =
          store.snapshot(block(store.beginSession(block(store.beginSession(), 1, "a")), 2, "b"));
      Iterator<Change> changes = empty.diff(two).iterator();
      changes.next();
      two.close();

      assertThatIllegalStateException().isThrownBy(changes::next).withMessageContaining("closed");
      assertThatIllegalStateException().isThrownBy(() -> empty.diff(two));
      assertThatIllegalArgumentException()
          .isThrownBy(() -> empty.diff(other.snapshot()))
          .withMessage("a blake3 state cannot be compared with a sha256 state");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> empty.proveChanges(other.snapshot(), key(0), 100));
      assertThatIllegalArgumentException()
          .isThrownBy(() -> empty.proveChanges(empty, key(2), key(1), 100))
          .withMessageContaining("ends before it starts");
      assertThatIllegalArgumentException().isThrownBy(() -> empty.proveChanges(empty, key(0), 0));
    }
  }

  @Test
  void aChangeProofLeavesALongValueToTheNextChunk() {
    try (Nomt store = tinyStore(Scheme.BLAKE3)) {
      Snapshot empty = store.snapshot();
      Session session = store.beginSession();
      session.put(key(1), new byte[1]);
      session.put(key(2), new byte[200_000]);
      session.put(key(3), new byte[1]);
      Snapshot full = store.snapshot(session.freeze());

      ChangeVerifier verifier = new ChangeVerifier(Scheme.BLAKE3, Root.EMPTY, full.root());
      for (int key = 1; key <= 3; key++) {
        assertThat(verifier.accept(full.proveChanges(empty, verifier.nextKey(), 100_000)))
            .containsExactly(new KeyValue(key(key), full.get(key(key))));
      }
      assertThat(verifier.isComplete()).isTrue();
    }
  }

  @Test
  void anOverlayListsTheSameChangesBeforeAndAfterItsCommit() {
    StoreWorkload workload = new StoreWorkload(2, Scheme.JAM, 200);
    State state = State.empty();
    try (Nomt store = tinyStore(Scheme.JAM)) {
      workload.commit(store, state, 200, 0);
      List<Overlay> chain = new ArrayList<>();
      for (int i = 0; i < 3; i++) {
        Session session = i == 0 ? store.beginSession() : store.beginSession(chain.get(i - 1));
        workload.write(session, state, 60, 30);
        chain.add(session.freezeAsync());
      }
      List<List<Change>> frozen = chain.stream().map(Overlay::changes).toList();

      List<Change> whileCommitting = new ArrayList<>();
      chain
          .get(1)
          .forEachChange(
              change -> {
                if (whileCommitting.isEmpty()) {
                  store.commit(chain.get(2));
                  store.checkpoint();
                }
                whileCommitting.add(change);
              });

      assertThat(whileCommitting).isEqualTo(frozen.get(1)).anyMatch(Change::aux);
      for (int i = 0; i < 3; i++) {
        assertThat(frozen.get(i)).isEqualTo(store.changes(i + 2)).isEqualTo(chain.get(i).changes());
      }
    }
  }

  @Test
  void anOverlayNeedsNoHistoryUntilItIsCommittedAndHasNoChangesOnceDropped() {
    try (Nomt store = Nomt.inMemory(Options.defaults().history(0))) {
      store.commit(block(store.beginSession(), 1, "old"));
      Overlay winner = block(store.beginSession(), 1, "new");
      Overlay loser = block(store.beginSession(), 2, "lost");

      assertThat(winner.changes())
          .containsExactly(new Change(false, key(1), value("old"), value("new")));
      store.commit(winner);
      assertThatIllegalArgumentException().isThrownBy(winner::changes);
      assertThatThrownBy(loser::changes)
          .isInstanceOf(StaleOverlayException.class)
          .hasMessageContaining("a rival was committed");
      assertThat(store.stats().openHandles()).isZero();
    }
  }
}
