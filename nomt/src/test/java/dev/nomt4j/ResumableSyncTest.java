package dev.nomt4j;

import static dev.nomt4j.SampleKeys.block;
import static dev.nomt4j.SampleKeys.key;
import static dev.nomt4j.SampleKeys.value;
import static dev.nomt4j.StoreProofTest.tinyStore;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.trie.ChunkVerifier;
import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.InvalidProofException.Reason;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResumableSyncTest {
  @AutoClose private final SyncPeer peer = new SyncPeer(1, Scheme.BLAKE3, 400);
  @AutoClose private final Nomt db = tinyStore(Scheme.BLAKE3);

  @Test
  void fixedChunksComeInAnyOrderAcrossARestart(@TempDir Path directory) {
    Head target = peer.grow(500, 0);
    List<byte[]> chunks = new ArrayList<>();
    for (var served = new ChunkVerifier(Scheme.BLAKE3, target.root()); !served.isComplete(); ) {
      Proof chunk = peer.at(1).proveChunk(served.nextKey(), 6000);
      served.accept(chunk);
      chunks.add(chunk.toBytes());
    }
    Collections.shuffle(chunks, new Random(1));
    List<byte[]> early = chunks.subList(0, chunks.size() / 2);

    try (Nomt store = Nomt.open(directory)) {
      assertThat(early).hasSizeGreaterThan(3).allMatch(store.resumeSync(target)::accept);
    }
    try (Nomt store = Nomt.open(directory);
        ResumableSync sync = store.resumeSync(target)) {
      assertThat(sync.progress()).isStrictlyBetween(0.0, 1.0);
      chunks.forEach(chunk -> assertThat(sync.accept(chunk)).isEqualTo(!early.contains(chunk)));
      assertThat(sync.progress()).isOne();
      assertThat(sync.finish()).isEqualTo(target);
      peer.verify(store);
    }
    assertThat(directory.resolve("sync-journal")).doesNotExist();
  }

  @Test
  void aSyncEndsThoughThePeerKeepsOnlyTwoHeights() {
    ResumableSync sync = db.resumeSync(peer.grow(1200, 0));
    int moves = 0;
    for (int round = 1; !sync.isComplete(); round++) {
      if (round % 4 == 0) {
        sync.follow(peer.grow(2, 30));
        peer.oldest = (int) sync.target().height() - 1;
        moves++;
      }
      try (SyncRequest request = sync.nextRequest()) {
        assertThat(request.since() == null || request.since().height() >= peer.oldest).isTrue();
        sync.accept(peer.answer(request, 4000));
      }
    }
    assertThat(moves).isGreaterThan(3);
    assertThat(sync.finish()).isEqualTo(peer.store.head());
    peer.verify(db);
  }

  @Test
  void rangesOfARootThatNoPeerHasAreFetchedAgain() {
    try (ResumableSync sync = db.resumeSync(peer.grow(500, 0))) {
      peer.serve(sync, 20_000);
    }
    Head later = peer.grow(300, 70);
    peer.oldest = 2;
    try (ResumableSync sync = db.resumeSync(later)) {
      assertThat(sync.nextRequest().since()).isEqualTo(peer.head(1));
      peer.complete(sync, 5000);
      sync.finish();
    }
    peer.verify(db);
  }

  @Test
  void aNodeCatchesUpByTheChangesAloneAndAllAtOnce() {
    peer.grow(1200, 0);
    peer.replayInto(db, 1);
    peer.grow(3, 0);
    Head target = peer.grow(3, 100);
    try (Session session = db.beginSession()) {
      session.aux().put(value("header"), value("kept"));
      assertThat(session.commit().root()).isEqualTo(peer.head(1).root());
    }
    List<Head> heard = new ArrayList<>();
    db.addListener(heard::add);
    Snapshot before = db.snapshot();
    Overlay fork = block(db.beginSession(), 1, "lost");

    try (ResumableSync sync = db.resumeSync(target)) {
      byte[] changes = peer.at(3).proveChanges(peer.at(1), key(0), 1 << 20).toBytes();
      assertThat(changes).hasSizeLessThan(peer.at(3).proveChunk(key(0), 1 << 20).sizeBytes() / 10);
      assertThat(sync.accept(changes)).isTrue();
      assertThatIllegalStateException()
          .isThrownBy(() -> db.commit(fork))
          .withMessage("a sync is under way");
      assertThat(db.head().height()).isEqualTo(2);
      sync.finish();
      assertThat(sync.nextRequest()).isNull();
      assertThat(sync.accept(changes)).isFalse();
      assertThatIllegalStateException().isThrownBy(sync::finish).withMessageContaining("finished");
    }

    assertThat(heard).containsExactly(target);
    assertThat(fork.status()).isEqualTo(Overlay.Status.DROPPED);
    assertThat(db.oldestHeight()).isEqualTo(3);
    for (Snapshot snapshot : List.of(before, db.snapshot())) {
      State state = peer.state(snapshot == before ? 1 : 3);
      state.aux().put(value("header"), value("kept"));
      state.verify(snapshot);
    }
  }

  @Test
  void changesThatAreOmittedAddedOrAlteredAreRefusedAndLeaveNothing() {
    Overlay base = block(db.beginSession(), 1, "old");
    db.commit(base);
    Consumer<Session> truth =
        session -> {
          session.delete(key(1));
          session.put(key(2), value("new"));
        };
    Snapshot honest = fork(truth);
    ResumableSync sync = db.resumeSync(new Head(2, honest.root()));

    for (Consumer<Session> lie :
        List.<Consumer<Session>>of(
            session -> session.put(key(1), value("old")),
            session -> session.delete(key(2)),
            session -> session.put(key(3), value("added")),
            session -> session.put(key(2), value("altered")))) {
      Snapshot forged = fork(truth.andThen(lie));
      byte[] toAnotherState = forged.proveChanges(db.snapshot(), key(0), 1000).toBytes();
      byte[] fromAnotherState = honest.proveChanges(forged, key(0), 1000).toBytes();
      assertRefused(sync, toAnotherState, Reason.ROOT_MISMATCH);
      assertRefused(sync, fromAnotherState, Reason.ROOT_MISMATCH);
      assertRefused(sync, forged.proveChunk(key(0), 1000).toBytes(), Reason.ROOT_MISMATCH);
    }
    assertRefused(sync, new byte[0], Reason.MALFORMED);
    assertRefused(sync, honest.prove(key(2)).toBytes(), Reason.UNPROVEN);
    try (Nomt other = tinyStore(Scheme.JAM)) {
      byte[] foreign = other.snapshot().proveChunk(new byte[31], 1).toBytes();
      assertRefused(sync, foreign, Reason.ROOT_MISMATCH);
    }

    assertThat(sync.progress()).isZero();
    sync.accept(honest.proveChanges(db.snapshot(), key(0), 1000).toBytes());
    assertThat(sync.finish().root()).isEqualTo(honest.root());
  }

  @Test
  void peersOnThreadsShareTheWorkThoughKeysClusterAndOneNeverAnswers() {
    Session session = peer.store.beginSession();
    IntStream.range(0, 600).forEach(i -> session.put(key(i), new byte[i % 90]));
    Snapshot source = peer.store.snapshot(session.freeze());
    ResumableSync sync = db.resumeSync(new Head(9, source.root()));
    assertThat(sync.nextRequest().firstKey()).isEqualTo(key(0));

    Runnable fetch =
        () -> {
          for (SyncRequest next; (next = sync.nextRequest()) != null; ) {
            try (SyncRequest request = next) {
              sync.accept(source.proveChunk(request.firstKey(), request.lastKey(), 500).toBytes());
            }
          }
        };
    Stream.generate(() -> CompletableFuture.runAsync(fetch, task -> new Thread(task).start()))
        .limit(4)
        .toList()
        .forEach(CompletableFuture::join);

    assertThat(sync.finish()).isEqualTo(new Head(9, source.root()));
    assertThat(db.check().problems()).isEmpty();
  }

  @Test
  void openRequestsStartEvenlyApartAndAClosedOneIsAskedAgain() {
    ResumableSync sync = db.resumeSync(peer.grow(50, 0));
    List<SyncRequest> requests = Stream.generate(sync::nextRequest).limit(4).toList();

    assertThat(requests.stream().map(request -> request.firstKey()[0] & 0xFF))
        .containsExactly(0x00, 0x80, 0x40, 0xC0);
    assertThat(requests).allMatch(request -> request.since() == null);
    requests.get(2).close();
    assertThat(sync.nextRequest()).hasToString(requests.get(2).toString());
  }

  @Test
  void aPeerCannotCutTheKeysIntoMoreRangesThanTheLimit() {
    db.commit(block(db.beginSession(), 0, "old"));
    Snapshot source = fork(session -> session.delete(key(0)));
    ResumableSync sync = db.resumeSync(new Head(2, Root.EMPTY));
    List<KeyRange> crumbs =
        IntStream.rangeClosed(1, 1 << 15).mapToObj(i -> KeyRange.prefix(key(i))).toList();

    assertThat(sync.accept(source.prove(List.of(), crumbs).toBytes())).isTrue();

    assertThat(sync.accept(source.prove(KeyRange.prefix(key(1 << 16))).toBytes())).isFalse();
    assertThat(sync.accept(source.prove(KeyRange.prefix(key(0))).toBytes())).isTrue();
    assertThat(sync.accept(source.proveChunk(key(0), 1).toBytes())).isTrue();
    assertThat(sync.isComplete()).isTrue();
  }

  @Test
  void rangesOutliveTheMemoryOfTheirTarget() {
    ResumableSync sync = db.resumeSync(peer.grow(50, 0));
    byte[] ofTheFirst = peer.serve(sync, 500);
    for (int i = 1; i < 1024; i++) {
      sync.follow(new Head(i, Root.of(key(i))));
    }
    assertThat(sync.accept(ofTheFirst)).isFalse();

    sync.follow(peer.grow(50, 20));

    assertRefused(sync, ofTheFirst, Reason.ROOT_MISMATCH);
    assertThat(peer.serve(sync, 500)).startsWith(value("NMTC"));
    peer.complete(sync, 5000);
    sync.finish();
    peer.verify(db);
  }

  @Test
  void aSyncNeedsAHigherHeadAndTheStoreToItself() {
    Head target = peer.grow(5, 0);
    for (long height : new long[] {-1, 0, Long.MAX_VALUE}) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> db.resumeSync(new Head(height, target.root())))
          .withMessageEndingWith(" " + height);
    }
    ResumableSync sync = db.resumeSync(target);
    assertThatIllegalArgumentException().isThrownBy(() -> sync.follow(db.head()));
    assertThatIllegalStateException().isThrownBy(() -> db.resumeSync(target));
    assertThatIllegalStateException().isThrownBy(db::beginImport);
    assertThatIllegalStateException().isThrownBy(sync::finish).withMessageContaining("height 1");

    sync.close();
    ResumableSync next = db.resumeSync(target);
    sync.close();

    assertThatIllegalStateException().isThrownBy(() -> sync.follow(target));
    peer.complete(next, 1000);
    assertThat(next.finish()).isEqualTo(target);
  }

  private Snapshot fork(Consumer<Session> writes) {
    Session session = db.beginSession();
    writes.accept(session);
    return db.snapshot(session.freeze());
  }

  private static void assertRefused(ResumableSync sync, byte[] proof, Reason reason) {
    assertThatThrownBy(() -> sync.accept(proof))
        .isInstanceOfSatisfying(
            InvalidProofException.class, e -> assertThat(e.reason()).isEqualTo(reason));
  }
}
