package dev.nomt4j.overlay.internal.chronicle;

import dev.nomt4j.overlay.internal.layer.Spill;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Spills to Chronicle Map files. The library takes seconds to start, so this class only checks that
 * it will work, and the first transaction that outgrows the heap loads it.
 */
public final class ChronicleSpill implements Spill {
  private static final String LIBRARY = "net.openhft:chronicle-map:2026.1";
  private static final String ENTRY_CLASS = "net.openhft.chronicle.map.ChronicleMap";

  /** Chronicle Map fails without any one of these. */
  private static final List<String> OPENED_PACKAGES =
      List.of(
          "java.base/java.lang",
          "java.base/java.lang.reflect",
          "java.base/jdk.internal.ref",
          "java.base/sun.nio.ch",
          "jdk.compiler/com.sun.tools.javac.file");

  private final Supplier<SpillFile> files;
  private final long heapLimitBytes;
  private final Set<Area> areas = ConcurrentHashMap.newKeySet();
  private volatile boolean closed;

  /** Prepares to spill to new files, once {@link #checkRuntime} has passed. It creates nothing. */
  public ChronicleSpill(Supplier<SpillFile> files, long heapLimitBytes) {
    this.files = files;
    this.heapLimitBytes = heapLimitBytes;
  }

  @Override
  public long heapLimitBytes() {
    return heapLimitBytes;
  }

  @Override
  public Area newArea() {
    Area area = new ChronicleArea(this);
    areas.add(area);
    if (closed) {
      area.close();
    }
    return area;
  }

  @Override
  public void close() {
    closed = true;
    areas.forEach(Area::close);
  }

  SpillFile newFile() {
    return files.get();
  }

  void forget(Area area) {
    areas.remove(area);
  }

  /** Throws an {@link IllegalStateException} with the remedy, if the library cannot run here. */
  public static void checkRuntime() {
    List<String> remedies = new ArrayList<>();
    Module library = ChronicleSpill.class.getClassLoader().getUnnamedModule();
    try {
      library =
          Class.forName(ENTRY_CLASS, false, ChronicleSpill.class.getClassLoader()).getModule();
    } catch (ClassNotFoundException | NoClassDefFoundError e) {
      remedies.add("put " + LIBRARY + " on the class path (exclude chronicle-analytics)");
    }
    // On the module path, this module would not otherwise read the class path.
    ChronicleSpill.class.getModule().addReads(library);
    List<String> flags = new ArrayList<>();
    for (String name : OPENED_PACKAGES) {
      String[] parts = name.split("/", 2);
      Optional<Module> module = ModuleLayer.boot().findModule(parts[0]);
      if (module.isEmpty()) {
        remedies.add("run on a JDK with the module " + parts[0]);
      }
      if (module.isEmpty() || !module.get().isOpen(parts[1], library)) {
        flags.add("--add-opens=" + name + "=ALL-UNNAMED");
      }
    }
    if (!flags.isEmpty()) {
      remedies.add("start the JVM with " + String.join(" ", flags));
    }
    if (!remedies.isEmpty()) {
      throw new IllegalStateException(
          "the spill option needs Chronicle Map: " + String.join(", and ", remedies));
    }
  }
}
