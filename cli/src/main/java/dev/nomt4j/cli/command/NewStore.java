package dev.nomt4j.cli.command;

import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * A store that a command is about to create, and removes again if it fails before its first commit.
 * Left behind, it would fix the scheme for the next try, or make a store of a misspelt name.
 */
final class NewStore {
  private final Path directory;
  private final boolean wasVacant;

  /** The directories that creation makes, innermost first. */
  private final List<Path> madeDirectories = new ArrayList<>();

  private List<Path> madeFiles = List.of();

  /** Looks at the directory, before the store is opened. */
  NewStore(Path directory) {
    this.directory = directory;
    this.wasVacant = files().isEmpty();
    for (Path path = directory.toAbsolutePath();
        path != null && Files.notExists(path, LinkOption.NOFOLLOW_LINKS);
        path = path.getParent()) {
      madeDirectories.add(path);
    }
  }

  /** Looks again, now that it is open. */
  void opened() {
    if (wasVacant) {
      madeFiles = files();
    }
  }

  /** Removes the closed store, unless it was there before, or has gained a commit or a file. */
  void remove() throws IOException {
    if (madeFiles.isEmpty()) {
      return;
    }
    // A reader keeps writers out, and writes nothing when it closes.
    try (Nomt db = Nomt.open(directory, Options.defaults().readOnly(true))) {
      if (db.head().height() > 0 || !files().equals(madeFiles)) {
        return;
      }
      for (Path file : madeFiles) {
        Files.delete(file);
      }
    }
    for (Path made : madeDirectories) {
      Files.delete(made);
    }
  }

  /** Returns the directory's files, with the lock last. */
  private List<Path> files() {
    File[] files = directory.toFile().listFiles(File::isFile);
    return Stream.of(files == null ? new File[0] : files)
        .map(File::toPath)
        .sorted(Comparator.comparing((Path file) -> file.endsWith("lock")).thenComparing(f -> f))
        .toList();
  }
}
