package dev.nomt4j.allocator.internal.io;

import static dev.nomt4j.allocator.internal.page.PageRef.PAGE_BYTES;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.allocator.StoreIoException;
import dev.nomt4j.allocator.StoreLockedException;
import java.io.IOException;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class DiskVolumeTest {
  private final Random random = new Random(1);
  @TempDir Path path;
  private Directory directory;

  @BeforeEach
  void open() {
    directory = new Directory(new DiskVolume(path));
  }

  @AfterEach
  void close() {
    directory.close();
  }

  @ParameterizedTest(name = "direct: {0}")
  @ValueSource(booleans = {false, true})
  void transfersOfGrowingLengthsComeBackBesideThoseOfACachedFile(boolean direct) throws Exception {
    try (StoreFile file = create("pages", direct);
        StoreFile log = create("log", false)) {
      // A new thread, since the JDK's cache of buffers belongs to the thread.
      FutureTask<Void> task =
          new FutureTask<>(
              () -> {
                for (int pages : new int[] {1, 2, 64, 65, 700}) {
                  roundTrip(file, pages * PAGE_BYTES);
                  roundTrip(log, pages * PAGE_BYTES + 1);
                }
                return null;
              });
      new Thread(task).start();
      task.get();
    }
  }

  @ParameterizedTest(name = "direct: {0}")
  @ValueSource(booleans = {false, true})
  void aReadPastTheEndNamesWhereTheFileEnds(boolean direct) {
    try (StoreFile file = create("pages", direct)) {
      roundTrip(file, 2 * PAGE_BYTES);
      for (int size : new int[] {PAGE_BYTES + 100, PAGE_BYTES, 0}) {
        file.truncate(size);
        assertThatThrownBy(() -> file.read(0, new byte[2 * PAGE_BYTES], 0, 2 * PAGE_BYTES))
            .isInstanceOf(StoreDamagedException.class)
            .hasMessage("%s/pages is damaged at byte %d: the file ends too early", path, size);
      }
    }
  }

  @ParameterizedTest(name = "direct: {0}")
  @ValueSource(booleans = {false, true})
  void interruptsInTheMiddleOfCallsLoseNothing(boolean direct) throws Exception {
    try (StoreFile file = create("pages", direct)) {
      underInterrupts(
          () -> {
            for (int i = 0; i < 40; i++) {
              roundTrip(file, 20 * PAGE_BYTES);
              file.sync();
              file.truncate(file.size() / 2);
              directory.sync();
            }
            return null;
          });
    }
  }

  @Test
  void anInterruptNeverLeadsIntoAnotherFileOfTheSameName() throws IOException {
    try (StoreFile file = create("pages", false)) {
      Files.move(path.resolve("pages"), path.resolve("moved"));
      Path stranger = Files.createFile(path.resolve("pages"));
      byte[] bytes = new byte[1 << 20];
      Callable<Void> writing =
          () -> {
            while (Files.size(stranger) == 0) {
              file.write(0, bytes, 0, bytes.length);
            }
            return null;
          };
      assertThatThrownBy(() -> underInterrupts(writing))
          .isInstanceOf(ExecutionException.class)
          .hasMessageEndingWith("the file was replaced while it was open");
    }
  }

  @ParameterizedTest(name = "direct: {0}")
  @ValueSource(booleans = {false, true})
  @EnabledOnOs(OS.LINUX)
  void anInterruptNeverLeadsIntoAnotherDirectory(boolean direct, @TempDir Path elsewhere)
      throws Exception {
    try (StoreFile file = create("pages", direct)) {
      Files.move(path, elsewhere.resolve("moved"));
      Path stranger = Files.createFile(Files.createDirectory(path).resolve("pages"));
      underInterrupts(
          () -> {
            for (int i = 0; i < 40; i++) {
              roundTrip(file, 100 * PAGE_BYTES);
            }
            return null;
          });
      assertThat(stranger).isEmptyFile();
    }
  }

  @Test
  void aDirectoryThatWasEmptiedMayBeAnothersAndIsLeftAlone() throws IOException {
    directory.lock(false);
    Files.delete(path.resolve(Volume.LOCK_FILE));
    Files.createFile(path.resolve(Volume.LOCK_FILE));
    Files.createFile(path.resolve("theirs"));
    assertThatThrownBy(() -> directory.delete("theirs")).hasMessageContaining("the lock file was");
    assertThatThrownBy(() -> directory.rename("theirs", "x")).isInstanceOf(StoreIoException.class);
    assertThatThrownBy(() -> directory.open("x", Volume.Mode.CREATE))
        .isInstanceOf(StoreIoException.class);
    assertThat(path.toFile().list()).containsOnly(Volume.LOCK_FILE, "theirs");
  }

  @Test
  void threadsThatHaveReadKeepNoMemoryOutsideTheHeap() throws Exception {
    BufferPoolMXBean direct =
        ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
            .filter(pool -> pool.getName().equals("direct"))
            .findAny()
            .orElseThrow();
    long before = direct.getMemoryUsed();
    ExecutorService threads = Executors.newFixedThreadPool(100);
    try (StoreFile file = create("pages", false)) {
      byte[] bytes = new byte[1 << 20];
      file.write(0, bytes, 0, bytes.length);
      for (int i = 0; i < 100; i++) {
        threads.submit(() -> file.read(0, bytes, 0, bytes.length)).get();
      }
      assertThat(direct.getMemoryUsed() - before).isLessThan(12 << 20);
    } finally {
      threads.shutdown();
    }
  }

  @Test
  void directIoNeedsBlocksThatDivideAPage() throws IOException {
    assertThat(DirectIo.alignmentBytes(512)).isEqualTo(512);
    assertThatThrownBy(() -> DirectIo.alignmentBytes(16_384))
        .hasMessageStartingWith("direct I/O is not available")
        .hasMessageEndingWith("blocks of 16384 bytes, and a page has 4096");
  }

  @Test
  void nothingIsReadOnceTheFileOrItsDirectoryIsClosed() {
    StoreFile closed = create("closed", false);
    closed.close();
    assertThatIllegalStateException().isThrownBy(() -> closed.readUpTo(0, new byte[1], 0, 1));
    try (StoreFile open = create("open", false)) {
      directory.close();
      assertThatIllegalStateException().isThrownBy(() -> open.readUpTo(0, new byte[1], 0, 1));
      assertThatIllegalStateException().isThrownBy(() -> directory.open("x", Volume.Mode.READ));
    }
  }

  @Test
  void aLockThatAnotherClassLoaderHoldsIsRespected() throws IOException {
    try (FileChannel theirs = FileChannel.open(path.resolve(Volume.LOCK_FILE), CREATE, WRITE)) {
      theirs.lock();
      assertThatThrownBy(() -> directory.lock(false))
          .isInstanceOf(StoreLockedException.class)
          .hasMessageEndingWith("in this process");
    }
    directory.lock(false);
    directory.close();
  }

  @Test
  void errorsGiveTheirReasonInWords() {
    create("taken", false).close();
    assertThatThrownBy(() -> directory.open("taken", Volume.Mode.CREATE))
        .hasMessageEndingWith("taken: File exists");
    assertThatThrownBy(() -> directory.delete("gone"))
        .hasMessageEndingWith("gone: No such file or directory");
    assertThat(new StoreIoException("cannot lock d", new AccessDeniedException("d/lock")))
        .hasMessage("cannot lock d: d/lock: Permission denied");
  }

  private StoreFile create(String name, boolean direct) {
    try {
      return directory.open(name, Volume.Mode.CREATE, direct);
    } catch (StoreIoException e) {
      assertThat(e).hasMessageContaining("direct I/O is not available");
      return abort(e.getMessage());
    }
  }

  private void roundTrip(StoreFile file, int length) {
    byte[] written = new byte[3 + length];
    random.nextBytes(written);
    file.write(PAGE_BYTES, written, 3, length);
    byte[] read = Arrays.copyOf(Arrays.copyOf(written, 3), written.length);
    file.read(PAGE_BYTES, read, 3, length);
    assertArrayEquals(written, read);
  }

  private static void underInterrupts(Callable<Void> work) throws Exception {
    FutureTask<Void> task = new FutureTask<>(work);
    Thread thread = new Thread(task);
    thread.start();
    while (!task.isDone()) {
      thread.interrupt();
      LockSupport.parkNanos(300_000);
    }
    task.get();
  }
}
