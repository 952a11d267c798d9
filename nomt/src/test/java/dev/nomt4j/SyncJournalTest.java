package dev.nomt4j;

import static dev.nomt4j.SampleKeys.block;
import static dev.nomt4j.SyncFuzzer.JOURNAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.allocator.NewerFormatException;
import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.allocator.internal.io.Bytes;
import dev.nomt4j.trie.Scheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SyncJournalTest {
  @AutoClose private final Logs logs = new Logs();
  @AutoClose private final SyncPeer peer = new SyncPeer(1, Scheme.BLAKE3, 100);
  private final SimulatedDisk disk = new SimulatedDisk(0);
  private final Head target = new Head(7, peer.grow(150, 0).root());

  @Test
  void itStaysWhileTheHeadDoesAndIsInNoBackup() {
    ResumableSync left;
    try (Nomt db = open()) {
      left = db.resumeSync(target);
      serve(left);
    }
    assertThat(disk.isIdle()).isTrue();
    assertThatIllegalStateException().isThrownBy(left::nextRequest);
    left.close();

    try (Nomt db = open()) {
      db.compact();
      SimulatedDisk backup = new SimulatedDisk(0);
      db.backup(backup);
      assertThat(backup.list()).doesNotContain(JOURNAL);
      try (ResumableSync sync = db.resumeSync(target)) {
        assertThat(sync.progress()).isPositive();
      }
      db.commit(block(db.beginSession(), 1, "another way"));
    }
    Nomt.open(disk, Options.defaults().readOnly(true), StoreWorkload.tiny(false)).close();
    assertThat(disk.list()).contains(JOURNAL);
    open().close();
    assertThat(disk.list()).doesNotContain(JOURNAL);
  }

  @Test
  void discardingDeletesItDurably() {
    try (Nomt db = open()) {
      ResumableSync sync = db.resumeSync(target);
      serve(sync);
      sync.discard();
      for (int seed = 0; seed < 8; seed++) {
        assertThat(disk.afterPowerLoss((long) seed << 20).list()).doesNotContain(JOURNAL);
      }
      assertThat(db.resumeSync(target).progress()).isZero();
    }
  }

  @Test
  void resumingReadsTheHeadersAndTheLastProofOnly() {
    try (Nomt db = open()) {
      try (ResumableSync sync = db.resumeSync(target)) {
        while (!sync.isComplete()) {
          serve(sync);
        }
        sync.follow(new Head(8, target.root()));
      }
      long before = db.stats().bytesRead();

      assertThat(db.resumeSync(target).isComplete()).isTrue();

      assertThat(db.stats().bytesRead() - before).isLessThan(disk.bytes(JOURNAL).length / 2);
    }
  }

  @Test
  void damageIsNamedAndCostsOnlyWhatFollowsIt() {
    try (Nomt db = open()) {
      ResumableSync sync = db.resumeSync(target);
      serve(sync);
      double undamaged = sync.progress();
      int second = disk.bytes(JOURNAL).length;
      while (!sync.isComplete()) {
        serve(sync);
      }
      byte[] bytes = disk.bytes(JOURNAL);
      bytes[second + SyncFuzzer.RECORD_HEADER_BYTES + 31]++;
      disk.replace(JOURNAL, bytes);

      assertThatThrownBy(sync::finish)
          .isInstanceOf(StoreDamagedException.class)
          .hasMessageContaining(JOURNAL + " is damaged at byte " + second + ":");

      assertThat(db.head().height()).isZero();
      assertThat(sync.progress()).isEqualTo(undamaged);
      while (!sync.isComplete()) {
        serve(sync);
      }
      assertThat(sync.finish()).isEqualTo(target);
      assertThat(db.check().problems()).isEmpty();
    }
  }

  @Test
  void aNewerOneIsRefusedAndKept() {
    try (Nomt db = open()) {
      serve(db.resumeSync(target));
    }
    byte[] bytes = disk.bytes(JOURNAL);
    Bytes.putInt(bytes, 8, 99);
    Bytes.putInt(bytes, 28, Bytes.crc32c(bytes, 0, 28));
    disk.replace(JOURNAL, bytes);

    try (Nomt db = open()) {
      assertThatThrownBy(() -> db.resumeSync(target)).isInstanceOf(NewerFormatException.class);
      db.commit(block(db.beginSession(), 1, "the store is free"));
    }
    assertThat(disk.isIdle()).isTrue();
    assertThat(disk.bytes(JOURNAL)).isEqualTo(bytes);
  }

  @Test
  void noCutOrChangeOfItGivesAWrongStateEvenWithRightChecksums() {
    byte[] journal = SyncFuzzer.journal();
    assertThat(SyncFuzzer.withChecksums(journal)).isEqualTo(journal);
    assertThat(SyncFuzzer.resumeFrom(journal)).isEmpty();
    List<String> damage = new ArrayList<>();
    for (int at = 0; at < journal.length; at += 1 + journal.length / 70) {
      byte[] changed = journal.clone();
      changed[at] ^= (byte) 0x81;
      assertThat(SyncFuzzer.resumeFrom(Arrays.copyOf(journal, at))).isEmpty();
      damage.addAll(SyncFuzzer.resumeFrom(changed));
      damage.addAll(SyncFuzzer.resumeFrom(SyncFuzzer.withChecksums(changed)));
    }
    assertThat(logs.lines()).anyMatch(line -> line.contains("torn or damaged bytes at byte"));
    assertThat(damage)
        .allMatch(message -> message.contains(JOURNAL))
        .anyMatch(message -> message.contains("checksum"))
        .anyMatch(message -> message.contains("the records give the root"));
  }

  @Test
  void noChangeOfAnAnswerGivesAWrongState() {
    for (byte[] answer : SyncFuzzer.answers()) {
      assertThat(SyncFuzzer.isAccepted(answer)).isTrue();
      for (int at = 0; at < answer.length; at += 1 + answer.length / 40) {
        byte[] changed = answer.clone();
        changed[at]++;
        boolean boundsOnly = at >= 6 && at < 8 + 2 * 32;
        assertThat(!SyncFuzzer.isAccepted(changed) || boundsOnly).as("at %d", at).isTrue();
      }
    }
  }

  private void serve(ResumableSync sync) {
    try (SyncRequest request = sync.nextRequest()) {
      sync.accept(peer.at(1).proveChunk(request.firstKey(), request.lastKey(), 4000).toBytes());
    }
  }

  private Nomt open() {
    return Nomt.open(disk, Options.defaults(), StoreWorkload.tiny(false));
  }
}
