package dev.nomt4j.overlay.internal.layer;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * How much of the heap an array takes from everything else. G1, Shenandoah and Z cut the heap into
 * regions, which a short array never straddles and a long one never shares. So an array may take
 * twice its length, and under Z eight times.
 */
public final class Footprint {
  private static final int HEADER_BYTES = 16;
  private static final long KIB = 1 << 10;
  private static final long MIB = 1 << 20;

  /** Up to here no collector wastes over an eighth, which is not worth the start-up of asking. */
  private static final long SMALL_BYTES = 32 * KIB;

  private Footprint() {}

  public static long ofArray(long lengthBytes) {
    long bytes = roundUp(HEADER_BYTES + lengthBytes, Long.BYTES);
    return bytes <= SMALL_BYTES ? bytes : ThisJvm.RULE.applyAsLong(bytes);
  }

  /**
   * Tells whether a third of the heap is set aside for young objects, as by Serial and Parallel.
   */
  public static boolean hasFixedGenerations() {
    return ThisJvm.FIXED_GENERATIONS;
  }

  /** Returns what live objects can fill. Parallel's survivor spaces grow, and then stay empty. */
  public static long usableHeapBytes() {
    return ThisJvm.PARALLEL ? ThisJvm.HEAP_BYTES / 6 * 5 : ThisJvm.HEAP_BYTES;
  }

  private static long inRegions(long bytes, long regionBytes) {
    return bytes > regionBytes ? roundUp(bytes, regionBytes) : regionBytes / (regionBytes / bytes);
  }

  private static long roundUp(long bytes, long unit) {
    return (bytes + unit - 1) & -unit;
  }

  /** Finds the collector's rule, when the first long array is weighed. */
  private static final class ThisJvm {
    static final long HEAP_BYTES = Runtime.getRuntime().maxMemory();
    static final boolean PARALLEL = isOn("UseParallelGC");
    static final boolean FIXED_GENERATIONS = PARALLEL || isOn("UseSerialGC");
    static final LongUnaryOperator RULE = rule();

    private static LongUnaryOperator rule() {
      if (FIXED_GENERATIONS) {
        return bytes -> bytes;
      }
      if (isOn("UseZGC")) {
        long medium = share(32, 2 * MIB, 32 * MIB);
        return bytes ->
            bytes > Math.max(256 * KIB, medium / 8)
                ? roundUp(bytes, 2 * MIB)
                : inRegions(bytes, bytes > 256 * KIB ? medium : 2 * MIB);
      }
      long region = regionBytes();
      return bytes -> inRegions(bytes, region);
    }

    /** A JVM that does not tell is taken for G1, with the larger of the sizes that it may pick. */
    private static long regionBytes() {
      if (isOn("UseShenandoahGC")) {
        return share(2048, 256 * KIB, 32 * MIB);
      }
      String told = isOn("UseG1GC") ? option("G1HeapRegionSize") : null;
      return told == null ? share(1024, MIB, 32 * MIB) : Long.parseLong(told);
    }

    private static long share(int divisor, long minBytes, long maxBytes) {
      return Long.highestOneBit(Math.max(minBytes, Math.min(maxBytes, HEAP_BYTES / divisor)));
    }

    private static boolean isOn(String flag) {
      return Boolean.parseBoolean(option(flag));
    }

    private static @Nullable String option(String name) {
      try {
        var jvm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        return jvm == null ? null : jvm.getVMOption(name).getValue();
      } catch (IllegalArgumentException | SecurityException | LinkageError e) {
        return null; // The JVM has no such option, or the runtime lacks jdk.management.
      }
    }
  }
}
