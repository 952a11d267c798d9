package dev.nomt4j.cli.command;

import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A store that a command is about to create, and removes again if it fails before its first commit.
 * Left behind, it would fix the scheme for the next try, or make a store of a misspelt name.
 */
final class NewStore {
  /** A file, as distinct from any other that comes to have its path. */
  private record Made(Path path, @Nullable Object key) {
    static Made at(Path path) throws IOException {
      return new Made(
          path,
          Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
              .fileKey());
    }
  }

  /** The store's path with its links resolved, since those may be repointed. */
  private final Path directory;

  private final boolean wasVacant;

  /** The directories that creation makes, innermost first. */
  private final List<Path> madeDirectories = new ArrayList<>();

  private List<Made> madeFiles = List.of();

  /** Looks at the directory, before the store is opened. */
  NewStore(Path path) {
    directory = resolve(path.toAbsolutePath());
    wasVacant = paths().isEmpty();
    for (Path missing = directory;
        missing != null && Files.notExists(missing, LinkOption.NOFOLLOW_LINKS);
        missing = missing.getParent()) {
      madeDirectories.add(missing);
    }
  }

  /** Looks again, now that it is open. */
  void opened() {
    try {
      if (wasVacant) {
        madeFiles = files();
      }
    } catch (IOException e) {
      // Somebody else is at work there, so nothing is ours to remove.
    }
  }

  /**
   * Removes the closed store, unless it was there before, has gained a commit or a file, or has
   * been replaced.
   */
  void remove() throws IOException {
    if (madeFiles.isEmpty()) {
      return;
    }
    // A reader keeps writers out, and writes nothing when it closes.
    try (Nomt db = Nomt.open(directory, Options.defaults().readOnly(true));
        DirectoryStream<Path> pinned = Files.newDirectoryStream(directory)) {
      if (db.head().height() > 0 || !files().equals(madeFiles)) {
        return;
      }
      for (Made file : madeFiles) {
        if (pinned instanceof SecureDirectoryStream<Path> descriptor) {
          descriptor.deleteFile(directory.relativize(file.path()));
        } else {
          Files.delete(file.path());
        }
      }
    }
    for (Path made : madeDirectories) {
      Files.delete(made);
    }
  }

  private List<Made> files() throws IOException {
    List<Made> files = new ArrayList<>();
    for (Path path : paths()) {
      files.add(Made.at(path));
    }
    return files;
  }

  /** Returns the directory's files, with the lock last. */
  private List<Path> paths() {
    File[] files = directory.toFile().listFiles(File::isFile);
    return Stream.of(files == null ? new File[0] : files)
        .map(File::toPath)
        .sorted(Comparator.comparing((Path file) -> file.endsWith("lock")).thenComparing(f -> f))
        .toList();
  }

  /** Resolves the links in as much of an absolute path as exists. */
  private static Path resolve(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException e) {
      Path parent = path.getParent();
      return parent == null ? path : resolve(parent).resolve(path.getFileName());
    }
  }
}
