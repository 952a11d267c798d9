package dev.nomt4j.bench.scaling;

import dev.nomt4j.KeyWriter;
import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.Overlay;
import dev.nomt4j.Session;
import dev.nomt4j.bench.harness.StoreDirectory;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.agrona.collections.Long2LongHashMap;
import org.jspecify.annotations.Nullable;

/** One run of a case: its size, its stores and its clock. */
final class Trial implements AutoCloseable {
  /** The window has every commit of a case, and the budget does not depend on the heap. */
  static final Options OPTIONS =
      Options.defaults().history(1 << 20).syncCommits(false).memoryBudget(256 << 20);

  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  final int size;
  final Nomt db = Nomt.inMemory(OPTIONS);

  private final List<Nomt> stores = new ArrayList<>(List.of(db));
  private final Long2LongHashMap startNanos = new Long2LongHashMap(-1);
  private @Nullable Path scratch;

  Trial(int size) {
    this.size = size;
  }

  /** Returns the key of a number. Such keys are spread evenly. */
  static byte[] key(int number) {
    byte[] key = new byte[32];
    new SplittableRandom(number).nextBytes(key);
    return key;
  }

  static byte[] value(int number) {
    return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
  }

  /** Returns as many keys as the size. */
  List<byte[]> keys() {
    return IntStream.range(0, size).mapToObj(Trial::key).toList();
  }

  /** Puts those keys. */
  <T extends KeyWriter> T fill(T writer) {
    for (int i = 0; i < size; i++) {
      writer.put(key(i), value(i));
    }
    return writer;
  }

  /** Puts them in the store's trees. */
  void load() {
    fill(db.beginSession()).commit();
    db.checkpoint();
  }

  /** Freezes a block of one put on a parent, or else on the head. */
  Overlay block(@Nullable Overlay parent, int keyNumber, int valueNumber) {
    Session session = parent == null ? db.beginSession() : db.beginSession(parent);
    session.put(key(keyNumber), value(valueNumber));
    return session.freeze();
  }

  /** Closes another store when the trial ends. */
  Nomt own(Nomt store) {
    stores.add(store);
    return store;
  }

  /** Returns a path in a directory that is deleted when the trial ends. */
  Path path(String name) throws IOException {
    if (scratch == null) {
      scratch = Files.createTempDirectory("nomt4j-scaling");
    }
    return scratch.resolve(name);
  }

  /** Ends the preparation. */
  void start() {
    for (long thread : THREADS.getAllThreadIds()) {
      startNanos.put(thread, Math.max(0, THREADS.getThreadCpuTime(thread)));
    }
  }

  /** Ends the preparation, and takes as many steps as the size. */
  void repeat(IntConsumer step) {
    start();
    for (int i = 0; i < size; i++) {
      step.accept(i);
    }
  }

  /** Counts the store's own threads too, but not the collector's or the compiler's. */
  long cpuNanos() {
    if (startNanos.isEmpty()) {
      throw new IllegalStateException("the case never started its clock");
    }
    long nanos = 0;
    for (long thread : THREADS.getAllThreadIds()) {
      nanos += Math.max(0, THREADS.getThreadCpuTime(thread) - Math.max(0, startNanos.get(thread)));
    }
    return nanos;
  }

  @Override
  public void close() throws IOException {
    stores.forEach(Nomt::close);
    if (scratch != null) {
      StoreDirectory.delete(scratch);
    }
  }
}
