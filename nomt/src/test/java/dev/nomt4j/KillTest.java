package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.allocator.StoreLockedException;
import dev.nomt4j.allocator.internal.io.DiskVolume;
import dev.nomt4j.trie.Scheme;
import java.io.BufferedReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kills a process that writes to real files. {@code -Dnomt4j.kills=N} does so N times. */
class KillTest {
  private static final int KEYS = 199;
  private static final Options OPTIONS = Options.defaults().scheme(Scheme.SHA256).history(8);

  @Test
  void aKilledProcessLosesNoCommitThatHadReturned(@TempDir Path directory) throws Exception {
    Random random = new Random(1);
    Nomt.open(directory, OPTIONS).close();
    int kills = Integer.getInteger("nomt4j.kills", 4);
    int whileOpening = 0;
    long height = 0;
    for (int kill = 0; kill < kills; kill++) {
      List<String> said = runAndKill(directory, kill, kill % 4 == 3 ? 1 : 2 + random.nextInt(120));
      long intended = height;
      for (String line : said.subList(1, said.size())) {
        assertThat(line).as("%s", said).matches("(at|to) \\d+");
        intended = Long.parseLong(line.substring(3));
        height = line.startsWith("at") ? intended : height;
      }
      whileOpening += said.size() == 1 ? 1 : 0;
      // Read-only, so that the next process has to recover, and can be killed while it does.
      try (Nomt db = Nomt.open(directory, OPTIONS.readOnly(true))) {
        assertThat(db.head().height()).as("after kill %d", kill).isIn(height, intended);
        height = db.head().height();
        verify(db, height);
        verify(db, db.oldestHeight());
        assertThat(db.check().problems()).isEmpty();
      }
      System.out.printf("%d kills, %d while opening; height %d%n", kill + 1, whileOpening, height);
    }
  }

  /** Returns all that the process has said, having killed it soon after so many lines. */
  private static List<String> runAndKill(Path directory, int seed, int lines) throws Exception {
    Process process = Jvm.start(Victim.class, "-Xmx64m", directory, seed);
    List<String> said = new ArrayList<>();
    try (BufferedReader output = process.inputReader()) {
      try {
        for (String line; said.size() < lines && (line = output.readLine()) != null; ) {
          said.add(line);
        }
        if (lines > 1) {
          assertThatThrownBy(() -> Nomt.open(directory), "%s", said)
              .isInstanceOf(StoreLockedException.class)
              .hasMessageEndingWith("open in another process");
        }
        LockSupport.parkNanos(new Random(seed).nextInt(lines > 1 ? 20_000_000 : 300_000_000));
        assertThat(process.isAlive()).as("%s", said).isTrue();
      } finally {
        process.toHandle().destroyForcibly(); // SIGKILL. The process's own method closes the pipe.
      }
      process.waitFor();
      output.lines().forEach(said::add);
    }
    return said;
  }

  private static void verify(Nomt db, long height) {
    State state = State.empty();
    // Any so many blocks in a row write every key.
    for (long past = Math.max(1, height - KEYS); past <= height; past++) {
      block(past, Writes.into(state.keys()));
    }
    try (Snapshot snapshot = db.snapshotAt(height)) {
      state.verify(snapshot);
    }
  }

  /** Passes on the writes that make a height. */
  private static void block(long height, Writes sink) {
    Random random = new Random(height);
    for (int i = 0; i < 20; i++) {
      byte[] key = new byte[32];
      key[0] = (byte) ((height + 11 * i) % KEYS);
      byte[] value = new byte[random.nextInt(30) == 0 ? 6000 : random.nextInt(40)];
      random.nextBytes(value);
      sink.accept(key, random.nextInt(5) == 0 ? null : value);
    }
  }

  /** Says which height it is going to before each change, and which it is at afterwards. */
  static final class Victim {
    public static void main(String[] arguments) {
      int seed = Integer.parseInt(arguments[1]);
      Random random = new Random(seed);
      DiskVolume volume = new DiskVolume(Path.of(arguments[0]));
      System.out.println("opening");
      Nomt db = Nomt.open(volume, OPTIONS.syncCommits(seed % 3 > 0), StoreWorkload.tiny(true));
      while (!System.out.checkError()) {
        long height = db.head().height();
        System.out.println("at " + height);
        int choice = random.nextInt(30);
        if (choice == 0) {
          db.compact();
        } else if (choice < 4 && height - 2 >= db.oldestHeight()) {
          System.out.println("to " + (height - 2));
          db.rollback(2);
        } else {
          System.out.println("to " + (height + 1));
          commit(db, height + 1);
        }
      }
    }

    private static void commit(Nomt db, long height) {
      try (Session session = db.beginSession()) {
        block(height, Writes.into(session));
        session.commit();
      }
    }
  }
}
