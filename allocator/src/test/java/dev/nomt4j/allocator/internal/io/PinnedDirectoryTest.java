package dev.nomt4j.allocator.internal.io;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class PinnedDirectoryTest {
  private Path path;
  private Path moved;

  @BeforeEach
  void create(@TempDir Path root) throws IOException {
    path = Files.createDirectory(root.toRealPath().resolve("store"));
    moved = root.resolve("moved");
    Files.writeString(path.resolve("file"), "ours");
  }

  @Test
  void byItsDescriptorItIsFollowed() throws IOException {
    try (PinnedDirectory directory = PinnedDirectory.open(path)) {
      replace();
      try (FileChannel channel = directory.open("file", Set.of(READ, WRITE))) {
        assertEquals(4, channel.size());
        assertDisplaced(() -> directory.openTwin("file", channel));
      }
      directory.open("new", Set.of(CREATE_NEW, WRITE)).close();
      directory.delete("file");
      directory.rename("new", "newer");
      assertThat(directory.list()).containsExactly("newer");
      assertDisplaced(directory::sync);
    }
    assertThat(path.toFile().list()).containsExactly("file");
  }

  @Test
  void byItsPathItWorksUntilItIsReplaced() throws IOException {
    try (PinnedDirectory directory = PinnedDirectory.openByPath(path)) {
      try (DiskFile file = DiskFile.open(directory, "store", "new", Volume.Mode.CREATE, false)) {
        file.write(0, new byte[3], 0, 3);
        file.sync();
      }
      directory.rename("new", "newer");
      assertThat(directory.list()).containsOnly("file", "newer");
      directory.delete("newer");
      directory.sync();

      replace();
      assertDisplaced(directory::list);
      assertDisplaced(() -> directory.attributes("file"));
      assertDisplaced(() -> directory.open("new", Set.of(CREATE_NEW, WRITE)));
      assertDisplaced(() -> directory.rename("file", "other"));
      assertDisplaced(() -> directory.delete("file"));
      assertDisplaced(directory::sync);
    }
    assertThat(path.toFile().list()).containsExactly("file");
  }

  private void replace() throws IOException {
    Files.move(path, moved);
    Files.writeString(Files.createDirectory(path).resolve("file"), "another's");
  }

  private static void assertDisplaced(ThrowingCallable call) {
    assertThatThrownBy(call)
        .hasMessage("the directory was moved, replaced or deleted while it was open");
  }
}
