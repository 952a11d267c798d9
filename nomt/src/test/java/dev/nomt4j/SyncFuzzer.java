package dev.nomt4j;

import dev.nomt4j.allocator.NewerFormatException;
import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.allocator.internal.io.Bytes;
import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Jazzer's targets for a resumable sync, chosen by {@code -Ddecoder}: a peer's {@code answer}, and
 * the {@code journal}. Whatever the input, an honest peer must then bring the sync to its end.
 */
public final class SyncFuzzer {
  static final String JOURNAL = "sync-journal";
  static final int FILE_HEADER_BYTES = 32;
  static final int RECORD_HEADER_BYTES = 133;

  private static final SyncPeer PEER = new SyncPeer(3, Scheme.BLAKE3, 12);

  /** A store at height 1, whose sync has begun with height 2 and follows height 3. */
  private static final SimulatedDisk HALFWAY = new SimulatedDisk(0);

  private static final List<byte[]> ANSWERS = new ArrayList<>();

  static {
    PEER.grow(20, 0);
    try (Nomt db = open(HALFWAY)) {
      PEER.replayInto(db, 1);
      ResumableSync sync = db.resumeSync(PEER.grow(12, 30));
      PEER.serve(sync, 1);
      sync.follow(PEER.grow(12, 30));
      SyncRequest first = sync.nextRequest();
      sync.accept(PEER.chunk(sync.nextRequest(), 100));
      first.close();
      PEER.serve(sync, 1);
      SyncRequest rest = sync.nextRequest();
      ANSWERS.addAll(List.of(PEER.answer(rest, 400), PEER.chunk(rest, 100)));
    }
  }

  private SyncFuzzer() {}

  /** Writes a corpus to start from. */
  public static void main(String[] args) throws IOException {
    Files.write(Files.createDirectories(Path.of(args[0], "journal")).resolve("seed"), journal());
    Path answers = Files.createDirectories(Path.of(args[0], "answer"));
    for (int i = 0; i < ANSWERS.size(); i++) {
      Files.write(answers.resolve("seed-" + i), ANSWERS.get(i));
    }
  }

  public static void fuzzerTestOneInput(byte[] bytes) {
    if ("journal".equals(System.getProperty("decoder"))) {
      resumeFrom(withChecksums(bytes));
    } else {
      isAccepted(bytes);
    }
  }

  static byte[] journal() {
    return HALFWAY.bytes(JOURNAL);
  }

  static List<byte[]> answers() {
    return ANSWERS;
  }

  static boolean isAccepted(byte[] answer) {
    try (Nomt db = open(HALFWAY.afterKill(0))) {
      ResumableSync sync = db.resumeSync(PEER.head(3));
      try {
        sync.accept(answer);
      } catch (InvalidProofException e) {
        return false;
      }
      finish(sync, db);
      return true;
    }
  }

  /** Finishes a sync from a journal, and returns the damage that it reported on the way. */
  static List<String> resumeFrom(byte[] journal) {
    SimulatedDisk disk = HALFWAY.afterKill(0);
    disk.replace(JOURNAL, journal);
    List<String> damage = new ArrayList<>();
    try (Nomt db = open(disk)) {
      ResumableSync sync = db.resumeSync(PEER.head(3));
      while (db.head().height() == 1) {
        try {
          finish(sync, db);
        } catch (StoreDamagedException e) {
          damage.add(e.getMessage());
          if (damage.size() > 1 + journal.length / RECORD_HEADER_BYTES) {
            throw new AssertionError("the damage does not go away", e);
          }
        }
      }
    } catch (NewerFormatException e) {
      damage.add(e.getMessage());
    }
    return damage;
  }

  /** Returns a journal with this store's header and right checksums, which stop no mutation. */
  static byte[] withChecksums(byte[] input) {
    byte[] bytes = Arrays.copyOf(input, Math.max(input.length, FILE_HEADER_BYTES));
    System.arraycopy(journal(), 0, bytes, 0, FILE_HEADER_BYTES);
    for (int at = FILE_HEADER_BYTES; at + RECORD_HEADER_BYTES <= bytes.length; ) {
      int entries = at + RECORD_HEADER_BYTES;
      int length = Math.max(0, Math.min(Bytes.getInt(bytes, at + 21), bytes.length - entries));
      Bytes.putLong(bytes, at + 4, at);
      Bytes.putInt(bytes, at + 25, Bytes.crc32c(bytes, entries, length));
      Bytes.putInt(bytes, at, Bytes.crc32c(bytes, at + 4, RECORD_HEADER_BYTES - 4));
      at = entries + length;
    }
    return bytes;
  }

  private static void finish(ResumableSync sync, Nomt db) {
    for (SyncRequest next; (next = sync.nextRequest()) != null; ) {
      try (SyncRequest request = next) {
        Head since = request.since();
        boolean known = since != null && (since.equals(PEER.head(1)) || since.equals(PEER.head(2)));
        if (!sync.accept(known ? PEER.answer(request, 1 << 20) : PEER.chunk(request, 1 << 20))) {
          throw new AssertionError("a true answer brought nothing for " + request);
        }
      }
    }
    sync.finish();
    PEER.verify(db);
  }

  private static Nomt open(SimulatedDisk disk) {
    return Nomt.open(disk, Options.defaults(), StoreWorkload.tiny(false));
  }
}
