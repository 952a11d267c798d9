package dev.nomt4j.bench.scaling;

import static dev.nomt4j.bench.scaling.Trial.key;
import static dev.nomt4j.bench.scaling.Trial.value;

import dev.nomt4j.Head;
import dev.nomt4j.KeyRange;
import dev.nomt4j.Nomt;
import dev.nomt4j.ResumableSync;
import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import dev.nomt4j.StateSync;
import dev.nomt4j.SyncRequest;
import dev.nomt4j.trie.Borsh;
import dev.nomt4j.trie.ChangeVerifier;
import dev.nomt4j.trie.KeyValue;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.StatelessSession;
import dev.nomt4j.trie.VerifiedProof;
import dev.nomt4j.trie.Witness;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;

/** Reads and proofs of as many keys as the state has. */
final class ProofCases {
  private static final int SIZE = 1000;

  private ProofCases() {}

  static List<ScalingCase> all() {
    return List.of(
        of("snapshot/gets", (trial, state) -> trial.repeat(i -> state.get(key(i)))),
        of("snapshot/keys-of-get-all", (trial, state) -> state.getAll(trial.keys())),
        of("snapshot/keys-of-prefetch", (trial, state) -> state.prefetch(trial.keys())),
        of(
            "snapshot/scans",
            (trial, state) -> trial.repeat(i -> state.scan(around(key(i))).next())),
        of(
            "snapshot/scanned-entries",
            (trial, state) -> state.scan(KeyRange.all().reversed()).forEachRemaining(entry -> {})),
        of(
            "proof/single-keys",
            200,
            (trial, state) -> trial.repeat(i -> state.prove(key(i)).verify(state.root()))),
        of("proof/keys", (trial, state) -> state.prove(trial.keys())),
        of(
            "proof/ranges",
            (trial, state) ->
                state.prove(List.of(), trial.keys().stream().map(ProofCases::around).toList())),
        of(
            "proof/entries-of-a-range",
            (trial, state) -> state.prove(KeyRange.all()).verify(state.root()).between(null, null)),
        of("proof/verified-keys", ProofCases::verifiedKeys),
        of("proof/borsh-keys", ProofCases::borshKeys),
        of("proof/synced-chunks", ProofCases::syncedChunks),
        of("proof/requested-chunks", ProofCases::requestedChunks),
        of("proof/changes", ProofCases::provedChanges),
        of("snapshot/differing-keys", (trial, state) -> empty(trial).diff(state).forEach(c -> {})),
        of("witness/recorded-keys", (trial, state) -> witness(trial)),
        of("witness/recorded-scans", ProofCases::recordedScans),
        of("witness/replayed-keys", ProofCases::replayedKeys),
        of("witness/stateless-transactions", ProofCases::statelessTransactions));
  }

  private static ScalingCase of(String name, BiConsumer<Trial, Snapshot> work) {
    return of(name, SIZE, work);
  }

  private static ScalingCase of(String name, int size, BiConsumer<Trial, Snapshot> work) {
    return new ScalingCase(
        name,
        size,
        trial -> {
          trial.load();
          try (Snapshot state = trial.db.snapshot()) {
            trial.start();
            work.accept(trial, state);
          }
        });
  }

  private static KeyRange around(byte[] key) {
    return KeyRange.prefix(Arrays.copyOf(key, 8));
  }

  private static void verifiedKeys(Trial trial, Snapshot state) {
    byte[] bytes = state.prove(trial.keys()).toBytes();
    trial.start();
    VerifiedProof verified = Proof.fromBytes(bytes).verify(state.root());
    verified.keys().forEach(lookup -> verified.get(lookup.key()));
  }

  private static void borshKeys(Trial trial, Snapshot state) {
    Proof proof = state.prove(trial.keys());
    List<KeyValue> claims =
        trial.keys().stream()
            .map(key -> new KeyValue(key, state.get(key)))
            .sorted(Comparator.comparing(KeyValue::key, Arrays::compareUnsigned))
            .toList();
    trial.start();
    Borsh.fromMultiProof(state.scheme(), Borsh.toMultiProof(proof), claims);
  }

  private static void syncedChunks(Trial trial, Snapshot state) {
    try (StateSync sync = trial.own(Nomt.inMemory(Trial.OPTIONS)).beginSync(state.root())) {
      trial.start();
      while (!sync.isComplete()) {
        sync.accept(state.proveChunk(sync.nextKey(), 1000));
      }
      sync.finish(1);
    }
  }

  private static void requestedChunks(Trial trial, Snapshot state) {
    Nomt store = trial.own(Nomt.inMemory(Trial.OPTIONS));
    try (ResumableSync sync = store.resumeSync(new Head(1, state.root()))) {
      trial.start();
      for (SyncRequest next; (next = sync.nextRequest()) != null; ) {
        try (SyncRequest request = next) {
          sync.accept(state.proveChunk(request.firstKey(), request.lastKey(), 1000).toBytes());
        }
      }
      sync.finish();
    }
  }

  private static void provedChanges(Trial trial, Snapshot state) {
    Snapshot empty = empty(trial);
    ChangeVerifier verifier = new ChangeVerifier(state.scheme(), empty.root(), state.root());
    while (!verifier.isComplete()) {
      verifier.accept(state.proveChanges(empty, verifier.nextKey(), 1000));
    }
  }

  /** Opens an empty state, and starts the trial again. */
  private static Snapshot empty(Trial trial) {
    Snapshot empty = trial.own(Nomt.inMemory(Trial.OPTIONS)).snapshot();
    trial.start();
    return empty;
  }

  private static Witness witness(Trial trial) {
    Session session = trial.db.beginRecordingSession();
    trial.repeat(
        i -> {
          session.get(key(i));
          session.put(key(i), value(~i));
        });
    session.freeze();
    return session.witness();
  }

  private static void recordedScans(Trial trial, Snapshot state) {
    Session session = trial.db.beginRecordingSession();
    trial.repeat(i -> session.scan(around(key(i))).next());
    session.freeze();
  }

  private static void replayedKeys(Trial trial, Snapshot state) {
    byte[] bytes = witness(trial).toBytes();
    trial.start();
    Witness.fromBytes(bytes).replay(state.root());
  }

  private static void statelessTransactions(Trial trial, Snapshot state) {
    StatelessSession session = witness(trial).verify(state.root());
    trial.repeat(
        i -> {
          session.copy().delete(key(i));
          session.get(key(i));
          session.put(key(i), value(i));
        });
    session.newRoot();
  }
}
