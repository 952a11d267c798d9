package dev.nomt4j;

import static dev.nomt4j.SampleKeys.key;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.allocator.StoreIoException;
import dev.nomt4j.allocator.internal.io.Directory;
import dev.nomt4j.allocator.internal.io.DiskVolume;
import dev.nomt4j.internal.files.DirectoryLayout;
import dev.nomt4j.internal.files.ScratchFile;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.overlay.internal.chronicle.ChronicleSpill;
import dev.nomt4j.overlay.internal.layer.Spill;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** What the spill must withstand. {@link SpillFailureTest} runs these in order. */
enum SpillTrial {
  /** First, so that the interrupts meet the library as it loads. */
  INTERRUPTS_DISTURB_NOTHING {
    @Override
    void run(Path home) throws Exception {
      try (Nomt db = Nomt.open(home, OPTIONS)) {
        FutureTask<Head> task = new FutureTask<>(() -> commitSpilling(db));
        Thread worker = new Thread(task);
        for (worker.start(); worker.isAlive(); worker.join(1)) {
          worker.interrupt();
        }
        assertThat(task.get().height()).isEqualTo(1);
        Thread.currentThread().interrupt();
        commitSpilling(db);
      }
      assertThat(Thread.interrupted()).as("the interrupt is kept").isTrue();
    }
  },

  A_FAILED_CALL_FAILS_ONE_PUT_AND_LEAVES_NO_FILE {
    @Override
    void run(Path home) throws Exception {
      WatchedVolume volume = watched(home);
      try (Nomt db = open(volume)) {
        List<String> calls = new ArrayList<>();
        volume.watch((call, name) -> calls.add(call));
        commitSpilling(db);
        assertThat(calls).contains("open", "write", "truncate", "size", "read", "delete");
        for (int i = 0; i < calls.size(); i++) {
          String call = calls.get(i);
          if (i == calls.indexOf(call) || i == calls.lastIndexOf(call)) {
            failOnce(volume, i);
            try (Session block = db.beginSession()) {
              Throwable failure = catchThrowable(() -> block.put(key(-1), value(-1)));
              if (call.equals("delete")) {
                assertThat(failure).isNull();
              } else {
                assertThat(failure).isInstanceOf(StoreIoException.class).hasMessageContaining(FULL);
                assertThat(block.get(key(-1))).isNull();
              }
              fill(block);
            }
            assertThat(spillFiles(home)).as("after %s", call).isEmpty();
          }
        }
        commitSpilling(db);
        assertThat(db.check().problems()).isEmpty();
      }
    }
  },

  DAMAGE_IS_REPORTED {
    @Override
    void run(Path home) throws Exception {
      WatchedVolume volume = watched(home);
      Path link = home.resolveSibling("link");
      volume.watch(
          (call, name) -> {
            if (call.equals("delete")) {
              Files.createLink(link, home.resolve(name));
            }
          });
      try (Nomt db = open(volume);
          Session block = db.beginSession()) {
        block.put(key(0), value(0));
        byte[] bytes = Files.readAllBytes(link);
        int at = 0;
        for (byte[] value = value(0); !Arrays.equals(bytes, at, at + 8, value, 0, 8); ) {
          at++;
        }
        try (FileChannel file = FileChannel.open(link, READ, WRITE)) {
          file.write(ByteBuffer.wrap(new byte[] {(byte) ~bytes[at]}), at);
        }
        assertThatThrownBy(() -> block.get(key(0)))
            .isInstanceOf(StoreDamagedException.class)
            .hasMessageContaining(DirectoryLayout.SPILL_PREFIX);
      }
    }
  },

  A_REPOINTED_LINK_CHANGES_NOTHING {
    @Override
    void run(Path home) throws Exception {
      Path other = Files.createDirectory(home.resolveSibling("other"));
      Path link = Files.createSymbolicLink(home.resolveSibling("link"), home);
      try (Nomt db = Nomt.open(link, OPTIONS);
          Session block = db.beginSession()) {
        Files.delete(link);
        Files.createSymbolicLink(link, other);
        fill(block);
      }
      assertThat(other).isEmptyDirectory();
    }
  },

  A_REPLACED_DIRECTORY_IS_LEFT_ALONE {
    @Override
    void run(Path home) throws Exception {
      Path moved = home.resolveSibling("moved");
      try (Nomt db = Nomt.open(home, OPTIONS);
          Session early = db.beginSession();
          Session late = db.beginSession()) {
        fill(early);
        Files.move(home, moved);
        Files.createDirectory(home);
        assertThatThrownBy(() -> fill(late)).isInstanceOf(StoreIoException.class);
        fill(early);
      }
      assertThat(home).isEmptyDirectory();
      assertThat(spillFiles(moved)).isEmpty();
    }
  },

  DISCARDED_SPACE_IS_USED_AGAIN {
    @Override
    void run(Path home) throws Exception {
      WatchedVolume volume = watched(home);
      AtomicInteger files = new AtomicInteger();
      volume.watch((call, name) -> files.addAndGet(call.equals("open") ? 1 : 0));
      SplittableRandom random = new SplittableRandom(1);
      byte[][] cells = new byte[40][];
      try (Directory directory = new Directory(volume)) {
        directory.lock(false);
        try (Spill spill = new ChronicleSpill(ScratchFile.in(directory), 0)) {
          Spill.Area area = spill.newArea();
          for (int i = 0; i < 5000; i++) { // About 100 MiB, through a first file of 16.
            int number = random.nextInt(cells.length);
            byte[] old = cells[number];
            if (old != null) {
              assertThat(Arrays.equals(area.get(number, old.length), old)).isTrue();
              area.discard(number, old.length);
            }
            cells[number] = new byte[128 + random.nextInt(1 << random.nextInt(19))];
            random.nextBytes(cells[number]);
            area.put(number, cells[number]);
          }
        }
      }
      assertThat(files).hasValue(1);
    }
  };

  private static final String FULL = "No space left on device";
  private static final int BUDGET_BYTES = 1 << 20;
  private static final Options OPTIONS = Options.defaults().spill(true).memoryBudget(BUDGET_BYTES);

  /** Runs in an empty directory, whose parent is its own too. */
  abstract void run(Path home) throws Exception;

  public static void main(String[] args) {
    for (SpillTrial trial : values()) {
      try {
        Path home = Files.createDirectories(Path.of(args[0], trial.name(), "db"));
        trial.run(home);
        assertThat(spillFiles(home)).isEmpty();
        System.out.println(trial + " passed");
      } catch (Exception | AssertionError e) {
        e.printStackTrace();
      }
    }
  }

  private static WatchedVolume watched(Path home) {
    return new WatchedVolume(new DiskVolume(home), DirectoryLayout.SPILL_PREFIX);
  }

  private static Nomt open(WatchedVolume volume) {
    return Nomt.open(volume, OPTIONS, Tuning.of(BUDGET_BYTES));
  }

  private static void failOnce(WatchedVolume volume, int callsBefore) {
    AtomicInteger left = new AtomicInteger(callsBefore);
    volume.watch(
        (call, name) -> {
          if (left.getAndDecrement() == 0) {
            throw new IOException(FULL);
          }
        });
  }

  private static Head commitSpilling(Nomt db) {
    try (Session block = db.beginSession()) {
      fill(block);
      return block.commit();
    }
  }

  private static void fill(Session block) {
    for (int i = 0; i < 2; i++) {
      block.put(key(i), value(i));
      assertThat(Arrays.equals(block.get(key(i)), value(i))).isTrue();
    }
  }

  /** Returns a value so long that it spills at once. */
  private static byte[] value(int seed) {
    byte[] value = new byte[BUDGET_BYTES / 4 + 1];
    new SplittableRandom(seed).nextBytes(value);
    return value;
  }

  /** Returns the spill's files in a directory, and on Linux those that are mapped but unlinked. */
  static List<String> spillFiles(Path home) throws IOException {
    Path maps = Path.of("/proc/self/maps");
    String prefix = home.toRealPath().resolve(DirectoryLayout.SPILL_PREFIX).toString();
    try (Stream<Path> named = Files.list(home.toRealPath());
        Stream<String> mapped = Files.exists(maps) ? Files.lines(maps) : Stream.empty()) {
      return Stream.concat(named.map(Path::toString), mapped)
          .filter(line -> line.contains(prefix))
          .toList();
    }
  }
}
