package dev.nomt4j;

import static dev.nomt4j.SampleKeys.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.nomt4j.allocator.StoreException;
import dev.nomt4j.allocator.StoreIoException;
import dev.nomt4j.allocator.StoreLockedException;
import dev.nomt4j.allocator.internal.io.DiskVolume;
import dev.nomt4j.allocator.internal.io.Volume;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A store, and a backup's target, stay one directory whatever becomes of their paths. */
@EnabledOnOs(OS.LINUX)
@Timeout(120)
class MovedDirectoryTest {
  private static final Options OPTIONS = Options.defaults().history(2);
  private static final String MOVED = "was moved, replaced or deleted while it was open";

  @TempDir Path root;
  private Path store;
  private Path twin;

  @BeforeEach
  void name() throws IOException {
    store = Files.createDirectories(root.resolve("a/store"));
    twin = Files.createDirectories(root.resolve("b/store"));
  }

  @ParameterizedTest(name = "link to the parent: {0}")
  @ValueSource(booleans = {false, true})
  void aRepointedLinkChangesNothing(boolean toParent) throws IOException {
    Path link =
        Files.createSymbolicLink(root.resolve("link"), toParent ? store.getParent() : store);
    Path path = toParent ? link.resolve("store") : link;
    Map<String, String> before;
    try (Nomt db = open(path, true)) {
      commit(db, 3);
      db.backup(twin);
      before = contents(twin);
      Files.delete(link);
      Files.createSymbolicLink(link, toParent ? twin.getParent() : twin);
      commit(db, 20);
      db.rollback(1);
      db.compact();
      assertThat(db.check().problems()).isEmpty();
    }
    assertThat(contents(twin)).isEqualTo(before);
    assertThat(heightOf(store)).isEqualTo(22);
  }

  @ParameterizedTest(name = "the parent: {0}, synced: {1}")
  @CsvSource({"false,false", "false,true", "true,false", "true,true"})
  void aReplacedDirectoryStopsCommitsAndCanStillBeReadAndBackedUp(boolean parent, boolean sync)
      throws IOException {
    Map<String, String> before;
    try (Nomt db = open(store, sync)) {
      commit(db, 3);
      db.backup(twin);
      before = contents(twin);
      swap(parent ? store.getParent() : store, parent ? twin.getParent() : twin);

      assertThatThrownBy(() -> commit(db, 1))
          .isInstanceOf(CommitOutcomeUnknownException.class)
          .hasMessageEndingWith("the directory " + MOVED);
      assertThat(db.check().problems()).isEmpty();
      assertThat(db.backup(root.resolve("rescued")).height()).isEqualTo(3);
      assertThat(contents(store)).isEqualTo(before);
      // The lock has gone with the directory.
      assertThatThrownBy(() -> Nomt.open(twin)).isInstanceOf(StoreLockedException.class);
      assertThat(heightOf(store)).isEqualTo(3);
    }
    assertThat(heightOf(twin)).isBetween(3L, 4L);
  }

  @ParameterizedTest(name = "the directory too: {0}, synced: {1}")
  @CsvSource({"false,false", "false,true", "true,false", "true,true"})
  void noCommitIsAcknowledgedIntoDeletedFiles(boolean whole, boolean sync) throws IOException {
    try (Nomt db = open(store, sync)) {
      commit(db, 1);
      for (String name : contents(store).keySet()) {
        Files.delete(store.resolve(name));
      }
      if (whole) {
        Files.delete(store);
      }
      assertThatThrownBy(() -> commit(db, 1))
          .isInstanceOf(CommitOutcomeUnknownException.class)
          .hasMessageEndingWith(MOVED);
    }
    assertThat(store.toFile().list()).isNullOrEmpty();
  }

  @Test
  void aCheckpointThatFindsTheDirectoryMovedLosesNoCommit() throws IOException {
    Nomt db = open(store, false);
    commit(db, 1);
    swap(store, twin);
    assertThatThrownBy(db::close).isInstanceOf(StoreIoException.class).hasMessageEndingWith(MOVED);
    assertThat(store).isEmptyDirectory();
    assertThat(heightOf(twin)).isEqualTo(1);
  }

  /** The other directory is a store with files of the same names. */
  @ParameterizedTest(name = "by a link: {0}")
  @ValueSource(booleans = {false, true})
  void aBackupsTargetMayBeReplacedBeforeAnyOfItsCalls(boolean byLink) throws IOException {
    try (Nomt db = open(store, false)) {
      commit(db, 4);
      db.backup(twin);
      Map<String, String> before = contents(twin);
      for (int call = 1; ; call++) {
        Path target = Files.createDirectory(root.resolve("target" + call));
        Path link = Files.createSymbolicLink(root.resolve("link" + call), target);
        Path other = Files.createSymbolicLink(root.resolve("other" + call), twin);
        Runnable replace = byLink ? () -> swap(link, other) : () -> swap(target, twin);
        AtomicInteger left = new AtomicInteger(call);
        Throwable failure = catchThrowable(() -> db.backup(replacedAt(link, left, replace)));
        if (left.get() >= 0) {
          assertThat(failure).isNull();
          break;
        }
        replace.run();
        assertThat(contents(twin)).as("call %d", call).isEqualTo(before);
        if (byLink) {
          assertThat(failure).isNull();
          assertThat(heightOf(target)).isEqualTo(4);
        } else if (failure != null) {
          assertThat(failure).isInstanceOf(StoreIoException.class).hasMessageEndingWith(MOVED);
        } else {
          assertThat(heightOf(target)).isEqualTo(4);
        }
      }
    }
  }

  @Test
  void aDirectoryThatIsSwappedBackAndForthDuringCommitsLosesNone() throws Exception {
    try (Nomt db = open(store, false)) {
      db.backup(twin);
    }
    Map<String, String> before = contents(twin);
    Random random = new Random(1);
    long acknowledged = 0;
    for (int round = 0; round < 20; round++) {
      long pauseNanos = random.nextInt(3_000_000);
      Nomt db = open(store, false);
      CompletableFuture<Void> swaps =
          CompletableFuture.runAsync(
              () -> {
                for (int i = 0; i < 4; i++) {
                  LockSupport.parkNanos(pauseNanos);
                  swap(store, twin);
                  swap(store, twin);
                }
              });
      try (db) {
        while (!swaps.isDone()) {
          acknowledged = commit(db, 1);
        }
      } catch (StoreException e) {
        assertThat(e).hasMessageEndingWith(MOVED);
      }
      swaps.join();
      assertThat(contents(twin)).isEqualTo(before);
      assertThat(heightOf(store)).isGreaterThanOrEqualTo(acknowledged);
    }
  }

  /** Returns a volume that runs an action once so many of its calls have been made. */
  private static Volume replacedAt(Path path, AtomicInteger calls, Runnable action) {
    Volume volume = new DiskVolume(path);
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          if (!method.getName().equals("location") && calls.getAndDecrement() == 0) {
            action.run();
          }
          try {
            return method.invoke(volume, arguments);
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        };
    return (Volume)
        Proxy.newProxyInstance(
            Volume.class.getClassLoader(), new Class<?>[] {Volume.class}, handler);
  }

  private void swap(Path first, Path second) {
    try {
      Path aside = Files.move(first, root.resolve("aside"));
      Files.move(second, first);
      Files.move(aside, second);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Nomt open(Path path, boolean sync) {
    return Nomt.open(new DiskVolume(path), OPTIONS.syncCommits(sync), StoreWorkload.tiny(false));
  }

  /** Makes commits, of which every few start a segment or a checkpoint, and returns the height. */
  private static long commit(Nomt db, int count) {
    for (int i = 0; i < count; i++) {
      try (Session session = db.beginSession()) {
        session.put(key((int) db.head().height()), new byte[2000]);
        session.commit();
      }
    }
    return db.head().height();
  }

  private static long heightOf(Path path) {
    try (Nomt db = Nomt.open(path, Options.defaults().readOnly(true))) {
      assertThat(db.check().problems()).isEmpty();
      return db.head().height();
    }
  }

  private static Map<String, String> contents(Path directory) throws IOException {
    Map<String, String> files = new TreeMap<>();
    for (String name : directory.toFile().list()) {
      files.put(name, HexFormat.of().formatHex(Files.readAllBytes(directory.resolve(name))));
    }
    return files;
  }
}
