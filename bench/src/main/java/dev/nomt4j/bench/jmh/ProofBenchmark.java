package dev.nomt4j.bench.jmh;

import dev.nomt4j.Head;
import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import dev.nomt4j.StateImport;
import dev.nomt4j.trie.Lookup;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.Witness;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Proving and verifying on a store of uniformly random keys with 8-byte values, and blocks of
 * transfers with and without a witness. Each verifying benchmark prints the size of its input.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 5, time = 2)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgs = "-Xmx2g")
@SuppressWarnings("NullAway.Init")
public class ProofBenchmark {
  private static final long MEMORY_BUDGET_BYTES = 512 << 20;
  private static final int MANY_KEYS = 1000;
  private static final int BLOCK_TRANSFERS = 10_000;

  /** The store, which stays in the temporary directory for later runs. */
  @State(Scope.Benchmark)
  public static class Store {
    @Param("1048576")
    public int keys;

    @Param("BLAKE3")
    public Scheme scheme;

    private final SplittableRandom random = new SplittableRandom();
    private long[] heads;
    private Nomt nomt;

    @Setup
    public void open() {
      heads = new SplittableRandom(1).longs(keys).toArray();
      Arrays.parallelSort(heads);
      Path directory = Path.of(System.getProperty("java.io.tmpdir"), "nomt4j-proofs");
      Options options = Options.defaults().scheme(scheme).memoryBudget(MEMORY_BUDGET_BYTES);
      nomt = Nomt.open(directory.resolve(scheme + "-" + keys), options);
      if (nomt.head().height() == 0) {
        try (StateImport load = nomt.beginImport()) {
          for (long head : heads) {
            load.put(key(head), new byte[Long.BYTES]);
          }
          load.finish(1, null);
        }
      }
    }

    @TearDown
    public void close() {
      nomt.close();
    }

    private byte[] key(long head) {
      return ByteBuffer.allocate(scheme.keyLength()).putLong(head ^ Long.MIN_VALUE).array();
    }

    private byte[] presentKey() {
      return key(heads[random.nextInt(keys)]);
    }

    private byte[] prove(int count, Supplier<byte[]> key) {
      try (Snapshot snapshot = nomt.snapshot()) {
        return snapshot.prove(Stream.generate(key).limit(count).toList()).toBytes();
      }
    }

    private Head transfer(Session session) {
      for (int i = 0; i < BLOCK_TRANSFERS; i++) {
        add(session, presentKey(), -1);
        add(session, presentKey(), 1);
      }
      return session.commit();
    }

    private static void add(Session session, byte[] key, long amount) {
      ByteBuffer balance = ByteBuffer.wrap(Objects.requireNonNull(session.get(key)));
      session.put(key, balance.putLong(0, balance.getLong(0) + amount).array());
    }
  }

  /** Proofs to verify in turn. */
  @State(Scope.Benchmark)
  public static class Proofs {
    @Param({"present", "absent", "many"})
    public String kind;

    private List<byte[]> proofs;
    private Root root;
    private int next;

    @Setup
    public void prove(Store store) {
      int count = kind.equals("many") ? MANY_KEYS : 1;
      Supplier<byte[]> key =
          kind.equals("absent") ? () -> store.key(store.random.nextLong()) : store::presentKey;
      proofs = Stream.generate(() -> store.prove(count, key)).limit(20_000 / count).toList();
      root = store.nomt.head().root();
      double bytes = proofs.stream().mapToInt(proof -> proof.length).average().orElseThrow();
      System.out.printf("(%.1f bytes a proof) ", bytes);
    }
  }

  /** The witness of one block. */
  @State(Scope.Benchmark)
  public static class Block {
    private byte[] witness;
    private Root oldRoot;

    @Setup
    public void record(Store store) {
      try (Session session = store.nomt.beginRecordingSession()) {
        store.transfer(session);
        witness = session.witness().toBytes();
        oldRoot = session.parentRoot();
      }
      System.out.printf("(%d bytes a witness) ", witness.length);
    }
  }

  /** The total time of each kind of block, which JMH reports beside the result. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class BlockTimes {
    public long plainNanos;
    public long recordedNanos;
  }

  @Benchmark
  public byte[] proveOne(Store store) {
    return store.prove(1, store::presentKey);
  }

  @Benchmark
  public byte[] proveMany(Store store) {
    return store.prove(MANY_KEYS, store::presentKey);
  }

  @Benchmark
  public List<Lookup> verify(Proofs proofs) {
    proofs.next = (proofs.next + 1) % proofs.proofs.size();
    return Proof.fromBytes(proofs.proofs.get(proofs.next)).verify(proofs.root).keys();
  }

  @Benchmark
  public Root replayWitness(Block block) {
    return Witness.fromBytes(block.witness).replay(block.oldRoot);
  }

  /** Takes the two kinds of block in turn, so that a drift in the machine's speed meets both. */
  @Benchmark
  @Warmup(iterations = 6, time = 5)
  @Measurement(iterations = 6, time = 5)
  public Witness plainThenRecordedBlock(Store store, BlockTimes times) {
    long start = System.nanoTime();
    try (Session session = store.nomt.beginSession()) {
      store.transfer(session);
    }
    long between = System.nanoTime();
    times.plainNanos += between - start;
    try (Session session = store.nomt.beginRecordingSession()) {
      store.transfer(session);
      times.recordedNanos += System.nanoTime() - between;
      return session.witness();
    }
  }
}
