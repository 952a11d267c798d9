package dev.nomt4j.cli.api;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.toSet;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleDescriptor.Exports;
import java.lang.module.ModuleDescriptor.Requires;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** Describes compiled modules: their declarations, and the types that they export to everyone. */
public final class ModuleFacts {
  private static final String DESCRIPTOR = "module-info.class";
  private static final String NULL_MARKED = "Lorg/jspecify/annotations/NullMarked;";

  private final SortedSet<ApiFact> facts = new TreeSet<>();
  private final ClassLoader loader;
  private final Set<String> exportedPackages;

  private ModuleFacts(List<ModuleReference> modules, ClassLoader loader) {
    this.loader = loader;
    this.exportedPackages =
        modules.stream().flatMap(module -> exports(module.descriptor()).stream()).collect(toSet());
  }

  /** Describes the modules on the class path whose names start with a prefix. */
  public static SortedSet<ApiFact> onClassPath(String prefix) throws IOException {
    List<ModuleReference> modules = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      if (declaresModule(Path.of(entry))) {
        modules.addAll(ModuleFinder.of(Path.of(entry)).findAll());
      }
    }
    modules.removeIf(module -> !module.descriptor().name().startsWith(prefix));
    return of(modules, ModuleFacts.class.getClassLoader());
  }

  static SortedSet<ApiFact> of(List<ModuleReference> modules, ClassLoader loader)
      throws IOException {
    ModuleFacts description = new ModuleFacts(modules, loader);
    for (ModuleReference module : modules) {
      if (!exports(module.descriptor()).isEmpty()) {
        try (ModuleReader reader = module.open()) {
          description.addDeclaration(module.descriptor(), reader);
          description.addTypes(reader);
        }
      }
    }
    return description.facts;
  }

  private static boolean declaresModule(Path entry) throws IOException {
    try (URLClassLoader files = new URLClassLoader(new URL[] {entry.toUri().toURL()}, null)) {
      return files.findResource(DESCRIPTOR) != null;
    }
  }

  private static List<String> exports(ModuleDescriptor module) {
    return module.exports().stream().filter(e -> !e.isQualified()).map(Exports::source).toList();
  }

  private void addDeclaration(ModuleDescriptor module, ModuleReader reader) throws IOException {
    List<String> texts = new ArrayList<>();
    exports(module).forEach(name -> texts.add("exports " + name));
    for (Requires requires : module.requires()) {
      if (requires.modifiers().contains(Requires.Modifier.TRANSITIVE)) {
        boolean isStatic = requires.modifiers().contains(Requires.Modifier.STATIC);
        texts.add("requires " + (isStatic ? "static " : "") + "transitive " + requires.name());
      }
    }
    for (ModuleDescriptor.Provides provides : module.provides()) {
      provides
          .providers()
          .forEach(by -> texts.add("provides " + provides.service() + " with " + by));
    }
    // A ModuleDescriptor has no annotations, but the class file's constant pool names them.
    try (InputStream in = reader.open(DESCRIPTOR).orElseThrow()) {
      if (new String(in.readAllBytes(), ISO_8859_1).contains(NULL_MARKED)) {
        texts.add("is @NullMarked");
      }
    }
    texts.forEach(text -> facts.add(new ApiFact("module " + module.name(), text)));
  }

  private void addTypes(ModuleReader reader) throws IOException {
    for (String file : reader.list().filter(name -> name.endsWith(".class")).toList()) {
      String name = file.substring(0, file.lastIndexOf('.')).replace('/', '.');
      String packageName = name.substring(0, Math.max(0, name.lastIndexOf('.')));
      if (exportedPackages.contains(packageName)) {
        Class<?> type = load(name);
        if (name.endsWith(".package-info")) {
          String nullness = TypeSpelling.nullness(type).strip();
          if (!nullness.isEmpty()) {
            facts.add(new ApiFact("package " + packageName, "is " + nullness));
          }
        } else {
          facts.addAll(TypeFacts.of(type, exportedPackages));
        }
      }
    }
  }

  private Class<?> load(String name) {
    try {
      return Class.forName(name, false, loader);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(name + " is in a module, but not on the class path", e);
    }
  }
}
