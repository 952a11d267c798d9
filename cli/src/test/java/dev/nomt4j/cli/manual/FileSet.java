package dev.nomt4j.cli.manual;

import java.io.IOException;
import java.net.URI;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The files that a reader has, as paths from their root. A link must stay among them. */
record FileSet(Path root, Set<Path> files) {
  private static final Set<String> NOT_SOURCE = Set.of(".git", "target", "node_modules");

  /** Returns the files under a folder, but for Git's own and what builds leave. */
  static FileSet under(Path root) throws IOException {
    Set<Path> files = new TreeSet<>();
    Files.walkFileTree(
        root,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            return !folder.equals(root) && NOT_SOURCE.contains(folder.getFileName().toString())
                ? FileVisitResult.SKIP_SUBTREE
                : FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            files.add(root.relativize(file));
            return FileVisitResult.CONTINUE;
          }
        });
    return new FileSet(root, files);
  }

  /** Returns those of these files that match any of some globs. */
  FileSet matching(List<String> globs) {
    List<PathMatcher> matchers =
        globs.stream().map(glob -> root.getFileSystem().getPathMatcher("glob:" + glob)).toList();
    return new FileSet(
        root,
        files.stream()
            .filter(file -> matchers.stream().anyMatch(matcher -> matcher.matches(file)))
            .collect(Collectors.toSet()));
  }

  /** Returns a line for each link that leads to no file, folder or heading. URLs are not tried. */
  List<String> deadLinks() throws IOException {
    var pages = new TreeMap<Path, MarkdownPage>();
    for (Path file : files) {
      if (file.toString().endsWith(".md")) {
        pages.put(file, MarkdownPage.parse(Files.readString(root.resolve(file))));
      }
    }
    List<String> dead = new ArrayList<>();
    pages.forEach(
        (file, page) -> {
          for (String link : page.links()) {
            URI uri = URI.create(link.replace(" ", "%20"));
            if (uri.isAbsolute()) {
              continue;
            }
            Path target =
                uri.getPath().isEmpty() ? file : file.resolveSibling(uri.getPath()).normalize();
            MarkdownPage linked = pages.get(target);
            String anchor = uri.getFragment();
            if (!has(target)) {
              dead.add(file + ": no file for " + link);
            } else if (linked != null && anchor != null && !linked.anchors().contains(anchor)) {
              dead.add(file + ": no heading for " + link);
            }
          }
        });
    return dead;
  }

  private boolean has(Path fileOrFolder) {
    return fileOrFolder.toString().isEmpty()
        || files.stream().anyMatch(file -> file.startsWith(fileOrFolder));
  }
}
