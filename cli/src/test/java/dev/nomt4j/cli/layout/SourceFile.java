package dev.nomt4j.cli.layout;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A Java file of the checkout.
 *
 * @param name the file's name without its extension
 * @param code its text without Javadoc
 */
record SourceFile(String module, String packageName, String name, String code) {
  private static final Path CHECKOUT = Path.of("..");
  private static final Pattern OUR_TYPE =
      Pattern.compile("\\b(dev\\.nomt4j(?:\\.[a-z]\\w*)*)\\.[A-Z]");

  /** Reads the files of every module's {@code src/main} or {@code src/test}. */
  static List<SourceFile> readAll(String sourceSet) throws IOException {
    List<SourceFile> all = new ArrayList<>();
    try (Stream<Path> modules = Files.list(CHECKOUT)) {
      for (Path module : modules.sorted().toList()) {
        Path root = module.resolve("src").resolve(sourceSet).resolve("java");
        if (Files.isDirectory(root)) {
          try (Stream<Path> files = Files.walk(root)) {
            for (Path file : files.filter(path -> path.toString().endsWith(".java")).toList()) {
              all.add(read(module.getFileName().toString(), root, file));
            }
          }
        }
      }
    }
    return all;
  }

  private static SourceFile read(String module, Path root, Path file) throws IOException {
    return new SourceFile(
        module,
        root.relativize(file.getParent()).toString().replaceAll("[/\\\\]", "."),
        file.getFileName().toString().replace(".java", ""),
        Files.readAllLines(file).stream()
            .filter(line -> !line.strip().startsWith("*") && !line.strip().startsWith("/**"))
            .collect(Collectors.joining("\n")));
  }

  boolean isClass() {
    return !name.endsWith("-info");
  }

  /** Tells whether its package is no part of any API. */
  boolean isInternal() {
    return packageName.contains(".internal") || module.equals("cli") || module.equals("bench");
  }

  /** Returns the project's other packages whose types it imports or names in full. */
  Set<String> packagesUsed() {
    Set<String> used = new TreeSet<>();
    OUR_TYPE.matcher(code).results().forEach(type -> used.add(type.group(1)));
    used.remove(packageName);
    return used;
  }

  @Override
  public String toString() {
    return module + ": " + packageName + "." + name;
  }
}
