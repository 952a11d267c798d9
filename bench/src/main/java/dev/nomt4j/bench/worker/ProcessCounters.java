package dev.nomt4j.bench.worker;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What Linux counts about this process. Elsewhere the figures are left out. */
final class ProcessCounters {
  private ProcessCounters() {}

  /**
   * Returns the bytes that came from the disk, as opposed to the OS cache, the bytes that were
   * written, and the number of read calls.
   */
  static Map<String, Long> disk() {
    Long read = read("io", "read_bytes");
    // Not write_bytes, which charges a whole folio of the OS cache, up to 2 MiB, for one page.
    Long written = read("io", "wchar");
    Long calls = read("io", "syscr");
    return read == null || written == null || calls == null
        ? Map.of()
        : Map.of("bytesRead", read, "bytesWritten", written, "readCalls", calls);
  }

  /** Returns the processor time of the whole process, and that of the calling thread. */
  static Map<String, Long> cpu() {
    long caller = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    return ProcessHandle.current()
        .info()
        .totalCpuDuration()
        .map(all -> Map.of("cpuNanos", all.toNanos(), "callerCpuNanos", caller))
        .orElse(Map.of());
  }

  static @Nullable Long peakRssBytes() {
    Long kib = read("status", "VmHWM");
    return kib == null ? null : kib * 1024;
  }

  private static @Nullable Long read(String file, String name) {
    Path path = Path.of("/proc/self", file);
    if (!Files.isReadable(path)) {
      return null;
    }
    try {
      return Files.readAllLines(path, StandardCharsets.ISO_8859_1).stream()
          .filter(line -> line.startsWith(name + ":"))
          .map(line -> Long.valueOf(line.replaceAll("\\D", "")))
          .findFirst()
          .orElse(null);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
