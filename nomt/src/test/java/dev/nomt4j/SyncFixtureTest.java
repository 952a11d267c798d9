package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.fixture.FixtureFolder;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.trie.ChangeProof;
import dev.nomt4j.trie.ChangeVerifier;
import dev.nomt4j.trie.KeyValue;
import dev.nomt4j.trie.Scheme;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Change proofs and the journal of an unfinished sync, which every later release must accept.
 * Neither {@link #key} nor {@link #value} may ever change.
 */
@ParameterizedClass
@EnumSource(Scheme.class)
class SyncFixtureTest {
  private static final int KEYS = 30;
  private static final int[] VALUE_LENGTHS = {0, 1, 8, 32, 33, 200, 31};

  private final FixtureFolder folder = FixtureFolder.of(2);
  private final Scheme scheme;
  @AutoClose private final Nomt peer;

  SyncFixtureTest(Scheme scheme) {
    this.scheme = scheme;
    peer = Nomt.inMemory(Options.defaults().scheme(scheme));
    for (int height = 1; height <= 3; height++) {
      commit(peer, height);
    }
  }

  @Test
  void changeProofsAddUpToTheDifferenceAndAreProvedToTheSameBytes() throws Exception {
    Snapshot before = peer.snapshotAt(1);
    Snapshot after = peer.snapshotAt(2);
    ChangeVerifier verifier = new ChangeVerifier(scheme, before.root(), after.root());
    List<KeyValue> received = new ArrayList<>();
    int proofs = 0;
    while (!verifier.isComplete()) {
      byte[] proved = after.proveChanges(before, verifier.nextKey(), 1200).toBytes();
      String name = FixtureFolder.nameOf(scheme) + "/changes-" + ++proofs + ".proof";
      byte[] stored = folder.bytes(name, () -> proved);
      received.addAll(verifier.accept(ChangeProof.fromBytes(stored)));
      assertThat(proved).isEqualTo(stored);
    }
    assertThat(proofs).isGreaterThan(1);
    assertThat(received)
        .isEqualTo(
            state(1).diff(state(2)).stream().map(c -> new KeyValue(c.key(), c.after())).toList());
  }

  @Test
  void anUnfinishedSyncGoesOnWhereItWas(@TempDir Path directory) throws Exception {
    folder.unpack(FixtureFolder.nameOf(scheme) + "/sync.zip", this::unfinishedSync, directory);
    try (Nomt db = Nomt.open(directory);
        ResumableSync sync = db.resumeSync(peer.head())) {
      for (int since : new int[] {1, 2}) {
        try (SyncRequest request = sync.nextRequest()) {
          assertThat(request.since().height()).isEqualTo(since);
          assertThat(since == 1 ? request.lastKey() : request.firstKey())
              .isEqualTo(since == 1 ? highestKey() : new byte[scheme.keyLength()]);
          sync.accept(changes(since, 3, request.firstKey(), request.lastKey()));
        }
      }
      sync.finish();
      state(3).verify(db.snapshot());
    }
  }

  /** Has the lowest keys at height 2, the next at 3, and the rest at the store's height, 1. */
  private Map<String, byte[]> unfinishedSync() {
    SimulatedDisk disk = new SimulatedDisk(0);
    try (Nomt db = Nomt.open(disk, Options.defaults().scheme(scheme), Tuning.of(16 << 20))) {
      commit(db, 1);
      ResumableSync sync = db.resumeSync(new Head(2, peer.snapshotAt(2).root()));
      sync.accept(changes(1, 2, new byte[scheme.keyLength()], key(15)));
      sync.follow(peer.head());
      sync.accept(peer.snapshot().proveChunk(key(10), key(20), 1 << 20).toBytes());
    }
    Map<String, byte[]> files = new TreeMap<>();
    disk.list().forEach(name -> files.put(name, disk.bytes(name)));
    return files;
  }

  private byte[] changes(int from, int to, byte[] first, byte[] last) {
    return peer.snapshotAt(to).proveChanges(peer.snapshotAt(from), first, last, 1 << 20).toBytes();
  }

  private void commit(Nomt store, int height) {
    try (Session session = store.beginSession()) {
      fill(Writes.into(session), height);
      session.commit();
    }
  }

  private State state(int height) {
    State state = State.empty();
    fill(Writes.into(state.keys()), height);
    return state;
  }

  private void fill(Writes writes, int height) {
    for (int number = 0; number < KEYS; number++) {
      writes.accept(key(number), value(number, height));
    }
  }

  /** The keys ascend in pairs, and the first two differ only in their last byte. */
  private byte[] key(int number) {
    byte[] key = new byte[scheme.keyLength()];
    key[0] = (byte) (number / 2 * 17);
    key[number < 2 ? key.length - 1 : 1] = (byte) (1 + number % 2);
    return key;
  }

  private byte[] highestKey() {
    byte[] key = new byte[scheme.keyLength()];
    Arrays.fill(key, (byte) 0xFF);
    return key;
  }

  /** A third of the keys never change, and the others come, change and go. */
  private static byte[] value(int number, int height) {
    int version = number % 3 == 0 ? number : number + height;
    byte[] value = new byte[VALUE_LENGTHS[version % VALUE_LENGTHS.length]];
    Arrays.fill(value, (byte) version);
    return version % 5 == 4 ? null : value;
  }
}
