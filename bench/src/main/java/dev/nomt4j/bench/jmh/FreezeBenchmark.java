package dev.nomt4j.bench.jmh;

import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.Overlay;
import dev.nomt4j.Session;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Time to freeze a block of random updates to 2^20 keys, on a chain of such blocks. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 5, time = 2)
@Measurement(iterations = 8, time = 1)
@Fork(1)
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class FreezeBenchmark {
  private static final int KEYS = 1 << 20;

  @Param({"1", "64"})
  public int depth;

  @Param({"2000", "20000"})
  public int updates;

  private final SplittableRandom random = new SplittableRandom(1);
  private Nomt db;
  private Overlay parent;
  private Session session;
  private Overlay frozen;

  @Setup
  public void buildChain() {
    db = Nomt.inMemory(Options.defaults());
    Session genesis = db.beginSession();
    for (int i = 0; i < KEYS; i++) {
      genesis.put(bytes(i, 32), bytes(i, Long.BYTES));
    }
    genesis.commit();
    db.checkpoint();
    parent = write(db.beginSession()).freeze();
    while (parent.depth() < depth) {
      parent = write(db.beginSession(parent)).freeze();
    }
  }

  @Setup(Level.Invocation)
  public void writeBlock() {
    session = write(db.beginSession(parent));
  }

  @Benchmark
  public Overlay freeze() {
    frozen = session.freeze();
    return frozen;
  }

  @TearDown(Level.Invocation)
  public void dropBlock() {
    frozen.drop();
  }

  @TearDown
  public void close() {
    db.close();
  }

  private Session write(Session block) {
    for (int i = 0; i < updates; i++) {
      block.put(bytes(random.nextInt(KEYS), 32), bytes(random.nextLong(), Long.BYTES));
    }
    return block;
  }

  private static byte[] bytes(long seed, int length) {
    byte[] bytes = new byte[length];
    new SplittableRandom(seed).nextBytes(bytes);
    return bytes;
  }
}
