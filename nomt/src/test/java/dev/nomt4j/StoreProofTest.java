package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.allocator.internal.io.MemoryVolume;
import dev.nomt4j.trie.Lookup;
import dev.nomt4j.trie.NotCoveredException;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.StatelessSession;
import dev.nomt4j.trie.VerifiedProof;
import dev.nomt4j.trie.Witness;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StoreProofTest {
  static Nomt tinyStore(Scheme scheme) {
    return Nomt.open(
        new MemoryVolume(), Options.defaults().scheme(scheme), StoreWorkload.tiny(false));
  }

  @ParameterizedTest
  @EnumSource
  void provesTheHeadItsHistoryAndItsOverlays(Scheme scheme) {
    StoreWorkload workload = new StoreWorkload(1, scheme, 1500);
    List<State> states = new ArrayList<>(List.of(State.empty()));
    try (Nomt store = tinyStore(scheme)) {
      Overlay top = null;
      for (int height = 1; height <= 8; height++) {
        states.add(states.get(height - 1).copy());
        try (Session session = top == null ? store.beginSession() : store.beginSession(top)) {
          workload.write(session, states.get(height), 300, 25);
          top = session.freeze();
        }
        if (height <= 6) {
          store.commit(top);
        }
        try (Snapshot snapshot = store.snapshot(top)) {
          assertProves(snapshot, states.get(height), workload);
        }
      }
      for (int height = 0; height <= 6; height++) {
        try (Snapshot snapshot = store.snapshotAt(height)) {
          assertProves(snapshot, states.get(height), workload);
        }
      }
    }
  }

  private static void assertProves(Snapshot snapshot, State state, StoreWorkload workload) {
    int count = workload.random.nextBoolean() ? 10 : 900;
    List<byte[]> keys = Stream.generate(workload::key).limit(count).toList();
    byte[] prefix = Arrays.copyOf(workload.key(), workload.random.nextInt(3));
    Proof proof = snapshot.prove(keys, List.of(KeyRange.prefix(prefix)));

    VerifiedProof verified = proof.verify(state.root(snapshot.scheme()));

    keys.forEach(key -> assertThat(verified.get(key)).isEqualTo(state.keys().get(key)));
    assertThat(verified.withPrefix(prefix))
        .isEqualTo(
            state.keys().entrySet().stream()
                .filter(
                    entry -> Arrays.equals(Arrays.copyOf(entry.getKey(), prefix.length), prefix))
                .map(entry -> new Lookup.Present(entry.getKey(), entry.getValue()))
                .toList());
  }

  @ParameterizedTest
  @EnumSource
  void aRecordedSessionRunsAgainWithNoStore(Scheme scheme) {
    StoreWorkload workload = new StoreWorkload(2, scheme, 400);
    try (Nomt store = tinyStore(scheme)) {
      Overlay top = store.beginSession().freeze();
      for (int block = 0; block < 40; block++) {
        Session session = store.beginRecordingSession(top);
        List<Consumer<StatelessSession>> script = new ArrayList<>();
        run(session, workload, 1 + workload.random.nextInt(60), script);
        top = session.freeze();

        Witness witness = Witness.fromBytes(session.witness().toBytes());
        assertThat(rerun(script, witness.verify(top.parentRoot())).newRoot()).isEqualTo(top.root());
        assertThat(witness.replay(top.parentRoot())).isEqualTo(top.root());
        if (block % 3 == 0) {
          store.commit(top);
        }
      }
    }
  }

  private static StatelessSession rerun(
      List<Consumer<StatelessSession>> script, StatelessSession stateless) {
    script.forEach(step -> step.accept(stateless));
    return stateless;
  }

  /** Takes random steps, and adds to a script the same steps with the answers that they gave. */
  private static void run(
      Session session, StoreWorkload workload, int steps, List<Consumer<StatelessSession>> script) {
    for (int step = 0; step < steps; step++) {
      byte[] key = workload.key();
      switch (workload.random.nextInt(12)) {
        case 0 -> script.add(scan(session, key, workload));
        case 1 -> {
          List<Consumer<StatelessSession>> undone = new ArrayList<>();
          Savepoint savepoint = session.savepoint();
          run(session, workload, steps / 8, undone);
          session.rollbackTo(savepoint);
          script.add(stateless -> rerun(undone, stateless.copy()));
        }
        case 2, 3, 4 -> {
          byte[] value = step % 2 == 0 ? session.get(key) : session.getAll(List.of(key)).get(0);
          script.add(stateless -> assertThat(stateless.get(key)).isEqualTo(value));
        }
        case 5, 6, 7 -> {
          session.delete(key);
          script.add(stateless -> stateless.delete(key));
        }
        default -> {
          byte[] value = workload.bytes(workload.pick(List.of(0, 8, 33, 65, 2000)));
          session.put(key, value);
          script.add(stateless -> stateless.put(key, value));
        }
      }
    }
  }

  private static Consumer<StatelessSession> scan(
      Session session, byte[] from, StoreWorkload workload) {
    byte[] to = workload.random.nextBoolean() ? null : workload.key();
    boolean reversed = workload.random.nextBoolean();
    int limit = workload.random.nextInt(6);
    KeyRange range = KeyRange.between(from, to);
    List<Lookup.Present> entries =
        session.scan(reversed ? range.reversed() : range).stream()
            .limit(limit)
            .map(entry -> new Lookup.Present(entry.key(), entry.value()))
            .toList();
    return stateless -> {
      Iterator<Lookup.Present> scan = stateless.scan(from, to, reversed);
      entries.forEach(entry -> assertThat(scan.next()).isEqualTo(entry));
      assertThat(entries.size() < limit && scan.hasNext()).isFalse();
    };
  }

  @Test
  void aWitnessCoversOnlyWhatWasRead() {
    try (Nomt store = tinyStore(Scheme.BLAKE3)) {
      Session filling = store.beginSession();
      Stream.of(1, 2, 3, 4).forEach(first -> filling.put(key(first), new byte[1]));
      filling.commit();
      Session session = store.beginRecordingSession();
      session.scan(KeyRange.all());
      assertThat(session.scan(KeyRange.all().reversed()).hasNext()).isTrue();
      session.prefetch(List.of(key(2)));
      assertThat(session.aux().get(key(1))).isNull();
      session.aux().put(key(1), key(1));
      assertThatIllegalStateException().isThrownBy(session::witness);
      session.commit();

      StatelessSession stateless = session.witness().verify(session.parentRoot());

      assertThat(stateless.before().keys())
          .containsExactly(new Lookup.Present(key(4), new byte[1]));
      assertThat(stateless.get(key(5))).isNull();
      assertThatThrownBy(() -> stateless.get(key(0))).isInstanceOf(NotCoveredException.class);
      assertThat(session.witness().writes()).isEmpty();
      assertThatIllegalStateException().isThrownBy(filling::witness);
    }
  }

  @Test
  void badRequestsAreRefused() {
    try (Nomt store = tinyStore(Scheme.JAM)) {
      Snapshot snapshot = store.snapshot();

      assertThatIllegalArgumentException()
          .isThrownBy(() -> snapshot.prove(new byte[32]))
          .withMessage("a jam key is 31 bytes, not 32");
      assertThatIllegalArgumentException().isThrownBy(() -> snapshot.proveChunk(new byte[31], 0));
      snapshot.close();
      assertThatIllegalStateException().isThrownBy(() -> snapshot.prove(new byte[31]));
    }
  }

  private static byte[] key(int firstByte) {
    return Arrays.copyOf(new byte[] {(byte) firstByte}, 32);
  }
}
