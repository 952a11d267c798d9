package dev.nomt4j;

import static dev.nomt4j.SampleKeys.block;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.nomt4j.OperationScript.Setup;
import dev.nomt4j.allocator.NotAStoreException;
import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.allocator.StoreIoException;
import dev.nomt4j.allocator.StoreLockedException;
import dev.nomt4j.allocator.internal.io.DiskVolume;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real directories: what they may hold, and who else may have them open. */
class OpeningTest {
  private static final Options READ_ONLY = Options.defaults().readOnly(true);

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"notes.txt", "meta", "pages", "meta/", "pages/", "meta.new pages"})
  void aDirectoryThatHoldsSomethingElseIsLeftAlone(String entries) throws IOException {
    for (String name : entries.split(" ")) {
      if (name.endsWith("/")) {
        Files.createDirectory(directory.resolve(name));
      } else {
        Files.writeString(directory.resolve(name), "mine");
      }
    }
    assertThatThrownBy(() -> Nomt.open(directory))
        .isInstanceOf(NotAStoreException.class)
        .hasMessageStartingWith(directory + " is not a store: ");
    assertThat(directory.toFile().list()).containsOnly(entries.replace("/", "").split(" "));
    assertThat(directory.toFile().listFiles()).allMatch(f -> f.isDirectory() || f.length() == 4);
  }

  @Test
  void aFileIsNotTakenForADirectory() throws IOException {
    Path file = Files.writeString(directory.resolve("file"), "mine");
    for (Path path : List.of(file, file.resolve("below"))) {
      assertThatThrownBy(() -> Nomt.open(path))
          .isInstanceOf(NotAStoreException.class)
          .hasMessageStartingWith(path + " is not a store: it is a file");
    }
  }

  @Test
  void aStoreIsCreatedOnlyIfThatIsAllowed() throws IOException {
    Path missing = directory.resolve("a/b");
    for (Options options : List.of(READ_ONLY, Options.defaults().createIfMissing(false))) {
      assertThatThrownBy(() -> Nomt.open(missing, options))
          .isInstanceOf(NotAStoreException.class)
          .hasMessageEndingWith("it is missing or empty");
    }
    assertThat(directory).isEmptyDirectory();
    Nomt.open(missing).close();
    Path mountPoint = Files.createDirectories(directory.resolve("mount/lost+found")).getParent();
    Nomt.open(mountPoint).close();
  }

  @Test
  void aStoreThatHasLostItsMetaFileIsNotMadeAnew() throws IOException {
    Nomt.open(directory).close();
    Files.write(directory.resolve("meta"), new byte[100]);
    Files.write(directory.resolve("pages"), new byte[100]);
    assertThatThrownBy(() -> Nomt.open(directory))
        .isInstanceOf(StoreDamagedException.class)
        .hasMessageEndingWith("meta is damaged at byte 0: the header does not match its checksum");
    Files.delete(directory.resolve("meta"));
    assertThatThrownBy(() -> Nomt.open(directory))
        .isInstanceOf(StoreDamagedException.class)
        .hasMessageEndingWith("meta is damaged at byte 0: the file is missing");
  }

  @Test
  void checkNoticesAFileThatWasDeletedWhileOpen() throws IOException {
    try (Nomt db = Nomt.open(directory)) {
      Files.delete(directory.resolve("pages"));
      assertThat(db.check().problems()).singleElement().asString().endsWith("the file is missing");
    }
  }

  @Test
  void anotherSchemeIsRefusedByNameAndLeavesNoLock() {
    Nomt.open(directory, Options.defaults().scheme(Scheme.JAM)).close();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Nomt.open(directory, Options.defaults().scheme(Scheme.SHA256)))
        .withMessage("%s has the scheme %s, not %s", directory, Scheme.JAM, Scheme.SHA256);
    Nomt.open(directory).close();
  }

  @Test
  void aWriterKeepsEverybodyOutEvenAfterItsOwnProcessHasKnocked() throws Exception {
    Path store = directory.resolve("store");
    Path alias = Files.createSymbolicLink(directory.resolve("alias"), store);
    try (Nomt db = Nomt.open(store)) {
      for (Options options : List.of(Options.defaults(), READ_ONLY)) {
        assertThatThrownBy(() -> Nomt.open(alias, options))
            .isInstanceOf(StoreLockedException.class)
            .hasMessage(alias + " is locked: the store is open in this process");
      }
      db.check();
      assertThat(Jvm.run(Knocker.class, "-Xmx64m", store).lines()).containsExactly("no", "no");
      db.commit(block(db.beginSession(), 1, "undisturbed"));
    }
    Nomt.open(alias).close();
  }

  @Test
  void readersAdmitEachOtherAndKeepAWriterOutUntilTheLastHasGone() throws Exception {
    Nomt.open(directory).close();
    try (Nomt reader = Nomt.open(directory, READ_ONLY)) {
      Nomt second = Nomt.open(directory, READ_ONLY);
      second.close();
      second.close();
      assertThatThrownBy(() -> Nomt.open(directory)).isInstanceOf(StoreLockedException.class);
      assertThat(Jvm.run(Knocker.class, "-Xmx64m", directory).lines()).containsExactly("yes", "no");
      assertThat(reader.check().problems()).isEmpty();
    }
    Files.delete(directory.resolve("lock"));
    Nomt.open(directory, READ_ONLY).close();
    assertThat(directory.resolve("lock")).doesNotExist();
    Nomt.open(directory).close();
  }

  @Test
  void directIoGivesTheSameStore() {
    Options direct = Options.defaults().scheme(Scheme.SHA256).history(3).directIo(true);
    Setup setup = new Setup(Scheme.SHA256, 3, true, false);
    OperationScript script = new OperationScript(setup, new DiskVolume(directory), 0);
    try {
      script.db = Nomt.open(new DiskVolume(directory), direct, setup.tuning());
    } catch (StoreIoException e) {
      assertThat(e).hasMessageContaining("direct I/O is not available");
      abort(e.getMessage());
    }
    script.load(true);
    for (int i = 0; i < 6; i++) {
      script.commit(3);
    }
    script.compact();
    script.commit(2);
    script.verify();
    script.reopen();
    script.verify();
    script.close();
  }

  /** Says whether it can open a store read-only, and then whether for writing. */
  static final class Knocker {
    public static void main(String[] arguments) {
      for (boolean readOnly : new boolean[] {true, false}) {
        try {
          Nomt.open(Path.of(arguments[0]), Options.defaults().readOnly(readOnly)).close();
          System.out.println("yes");
        } catch (StoreLockedException e) {
          System.out.println(e.getMessage().endsWith("in another process") ? "no" : e);
        }
      }
    }
  }
}
