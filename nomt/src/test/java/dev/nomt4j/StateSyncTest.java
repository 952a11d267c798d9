package dev.nomt4j;

import static dev.nomt4j.StoreProofTest.tinyStore;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.Lookup;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StateSyncTest {
  @ParameterizedTest
  @EnumSource
  void syncsFromAPeerThatGoesOnCommittingAndRetriesBadChunks(Scheme scheme) {
    StoreWorkload workload = new StoreWorkload(1, scheme, 600);
    State moving = State.empty();
    try (Nomt peer = tinyStore(scheme);
        Nomt store = tinyStore(scheme)) {
      workload.commit(peer, moving, 800, 10);
      State state = withoutAux(moving);
      try (Snapshot source = peer.snapshot();
          StateSync sync = store.beginSync(source.root())) {
        while (!sync.isComplete()) {
          workload.commit(peer, moving, 20, 10);
          try (Snapshot newer = peer.snapshot()) {
            Proof ofAnotherRoot = newer.proveChunk(sync.nextKey(), 3000);
            assertThatThrownBy(() -> sync.accept(ofAnotherRoot))
                .isInstanceOf(InvalidProofException.class);
          }
          assertThatIllegalStateException().isThrownBy(() -> sync.finish(77));
          Proof chunk = source.proveChunk(sync.nextKey(), 3000);
          assertBounded(chunk.verify(source.root()).keys(), 3000);
          sync.accept(chunk);
        }
        assertThat(sync.finish(77)).isEqualTo(new Head(77, source.root()));
      }
      workload.commit(store, state, 100, 10);
      state.verify(store.snapshot());
    }
  }

  private static void assertBounded(List<Lookup> entries, int maxBytes) {
    int bytes =
        entries.stream()
            .mapToInt(entry -> entry.key().length + ((Lookup.Present) entry).value().length)
            .sum();
    assertThat(entries.size() == 1 || bytes <= maxBytes).as("%d bytes", bytes).isTrue();
  }

  @ParameterizedTest
  @EnumSource
  void anExportOfAnEarlierHeightSurvivesAReopen(Scheme scheme, @TempDir Path directory)
      throws IOException {
    StoreWorkload workload = new StoreWorkload(2, scheme, 600);
    State moving = State.empty();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (Nomt source = tinyStore(scheme)) {
      workload.commit(source, moving, 400, 10);
      workload.commit(source, moving, 400, 10);
      workload.commit(source, moving.copy(), 100, 10);
      ExportFile.write(source.snapshotAt(2), out, 2000);
    }

    ExportFile file = open(out.toByteArray());
    try (Nomt store = Nomt.open(directory, Options.defaults().scheme(file.scheme()))) {
      file.importInto(store, moving.root(scheme));
    }

    try (Nomt store = Nomt.open(directory)) {
      assertThat(store.head().height()).isEqualTo(2);
      withoutAux(moving).verify(store.snapshot());
    }
  }

  @Test
  void anEmptyStateIsExportedToo() throws IOException {
    try (Nomt source = tinyStore(Scheme.JAM);
        Nomt store = tinyStore(Scheme.JAM)) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      ExportFile.write(source.snapshot(), out);

      assertThat(open(out.toByteArray()).importInto(store, Root.EMPTY)).isEqualTo(source.head());
    }
  }

  @Test
  void aCutExtendedOrChangedExportIsRefused() throws IOException {
    byte[] export = ExportFuzzer.seed(Scheme.BLAKE3);
    for (int at = 0; at < export.length; at++) {
      assertThat(ExportFuzzer.isImported(Arrays.copyOf(export, at))).as("cut at %d", at).isFalse();
    }
    for (int at : new int[] {0, 8, 9, 17, 18, 53, 54, 57, 58, 200, export.length - 1}) {
      byte[] changed = export.clone();
      changed[at] ^= 0x40;
      assertThat(ExportFuzzer.isImported(changed)).as("changed at %d", at).isFalse();
    }
    assertThat(ExportFuzzer.isImported(Arrays.copyOf(export, export.length + 1))).isFalse();
    assertThat(ExportFuzzer.isImported(export)).isTrue();
  }

  @Test
  void theCallerDecidesOnRootAndHeight() throws IOException {
    byte[] export = ExportFuzzer.seed(Scheme.SHA256);
    Root root = open(export).head().root();
    try (Nomt other = tinyStore(Scheme.BLAKE3);
        Nomt store = tinyStore(Scheme.SHA256)) {
      assertThatIllegalArgumentException().isThrownBy(() -> open(export).importInto(other, root));
      assertThatThrownBy(() -> open(export).importInto(store, Root.EMPTY))
          .isInstanceOf(InvalidProofException.class)
          .hasMessageContaining(root.toString());

      assertThat(open(export).importInto(store, root, 900)).isEqualTo(new Head(900, root));
      assertThatIllegalStateException().isThrownBy(() -> open(export).importInto(store, root));
    }
  }

  private static ExportFile open(byte[] export) throws IOException {
    return ExportFile.open(new ByteArrayInputStream(export));
  }

  private static State withoutAux(State state) {
    return new State(state.copy().keys(), State.empty().aux());
  }
}
