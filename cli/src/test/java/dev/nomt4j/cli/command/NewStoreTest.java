package dev.nomt4j.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.Nomt;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The other store is as empty as the new one, and its files have the same names. */
@EnabledOnOs(OS.LINUX)
class NewStoreTest {
  @TempDir Path root;

  @Test
  void aRepointedLinkDoesNotLeadTheRemovalToAnotherStore() throws IOException {
    Path ours = Files.createDirectory(root.resolve("ours"));
    Path link = Files.createSymbolicLink(root.resolve("link"), ours);
    NewStore created = create(link.resolve("store"));
    create(root.resolve("theirs/store"));
    Files.delete(link);
    Files.createSymbolicLink(link, root.resolve("theirs"));
    created.remove();
    assertThat(ours).isEmptyDirectory();
    assertThat(root.resolve("theirs/store/meta")).exists();
  }

  @Test
  void aStoreThatHasTakenItsPlaceIsKept() throws IOException {
    Path path = root.resolve("store");
    NewStore created = create(path);
    Files.move(path, root.resolve("moved"));
    create(path);
    created.remove();
    assertThat(path.resolve("meta")).exists();
  }

  private static NewStore create(Path path) {
    NewStore created = new NewStore(path);
    try (Nomt db = Nomt.open(path)) {
      created.opened();
    }
    return created;
  }
}
