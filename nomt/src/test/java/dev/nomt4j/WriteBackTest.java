package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.allocator.internal.io.MemoryVolume;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A large checkpoint hands the disk its pages a few at a time. */
class WriteBackTest {
  private static final int MIB = 1 << 20;

  private final WatchedVolume disk = new WatchedVolume(new MemoryVolume(), "pages");

  @Test
  void aCheckpointSyncsAfterEverySixteenMebibytesAndAtItsEnd() {
    try (Nomt db = open()) {
      commitMebibytes(db, 40);
      List<String> calls = new ArrayList<>();
      disk.watch((call, name) -> calls.add(call));
      db.checkpoint();
      assertThat(calls).filteredOn("sync"::equals).hasSize(3);
    }
  }

  /** The system reports a write-back error only once, so the last sync would succeed. */
  @Test
  void aSyncThatFailsAlongTheWayFailsTheCheckpointAndLosesNothing() {
    Head head;
    try (Nomt db = open()) {
      head = commitMebibytes(db, 20);
      disk.watch(
          (call, name) -> {
            if (call.equals("sync")) {
              disk.watch((later, file) -> {});
              throw new IOException("write-back failed");
            }
          });
      assertThatThrownBy(db::checkpoint).hasRootCauseMessage("write-back failed");
    }
    try (Nomt db = open()) {
      assertThat(db.head()).isEqualTo(head);
      assertThat(db.check().problems()).isEmpty();
    }
  }

  private Nomt open() {
    return Nomt.open(disk, Options.defaults().scheme(Scheme.SHA256), Tuning.of(256 * MIB));
  }

  private static Head commitMebibytes(Nomt db, int count) {
    try (Session session = db.beginSession()) {
      for (int i = 0; i < count; i++) {
        session.put(ByteBuffer.allocate(32).putInt(i).array(), new byte[MIB]);
      }
      return session.commit();
    }
  }
}
