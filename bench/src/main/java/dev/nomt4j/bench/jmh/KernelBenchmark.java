package dev.nomt4j.bench.jmh;

import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.hash.Kernel;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.digests.Blake2bDigest;
import org.bouncycastle.crypto.digests.Blake3Digest;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Time per hash of 64 bytes: our kernels, transposing included, beside Bouncy Castle. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(KernelBenchmark.INPUTS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class KernelBenchmark {
  static final int INPUTS = 2000;

  private static final int DIGEST_BYTES = 32;
  private static final int DIGEST_WORDS = DIGEST_BYTES / Long.BYTES;
  private static final int INPUT_WORDS = Kernel.BLOCK_BYTES / Long.BYTES;

  @Param({"blake3", "blake2b"})
  public String function;

  private final byte[] inputs = new byte[INPUTS * Kernel.BLOCK_BYTES];
  private final byte[] digests = new byte[INPUTS * DIGEST_BYTES];
  private final long[] words = new long[INPUTS * (INPUT_WORDS + DIGEST_WORDS)];
  private final int[] jobs = new int[INPUTS * Kernel.JOB_INTS];
  private Kernel kernel;
  private Digest digest;

  /** Gives both sides the same inputs, and checks that they agree. */
  @Setup
  public void setUp() {
    boolean blake3 = function.equals("blake3");
    kernel = Kernel.of(blake3 ? Scheme.BLAKE3 : Scheme.JAM);
    digest = blake3 ? new Blake3Digest(256) : new Blake2bDigest(256);
    new SplittableRandom(1).nextBytes(inputs);
    int firstDigest = INPUTS * INPUT_WORDS;
    ByteBuffer.wrap(inputs)
        .order(ByteOrder.LITTLE_ENDIAN)
        .asLongBuffer()
        .get(words, 0, firstDigest);
    for (int i = 0; i < INPUTS; i++) {
      int left = i * INPUT_WORDS;
      int[] job = {left, left + DIGEST_WORDS, firstDigest + i * DIGEST_WORDS, Kernel.BLOCK_BYTES};
      System.arraycopy(job, 0, jobs, i * Kernel.JOB_INTS, Kernel.JOB_INTS);
    }
    ByteBuffer ours = ByteBuffer.allocate(digests.length).order(ByteOrder.LITTLE_ENDIAN);
    ours.asLongBuffer().put(kernel(), firstDigest, INPUTS * DIGEST_WORDS);
    if (!Arrays.equals(ours.array(), bouncyCastle())) {
      throw new IllegalStateException("the kernel and Bouncy Castle disagree");
    }
  }

  @Benchmark
  public long[] kernel() {
    kernel.hash(words, jobs, INPUTS, Kernel.TagBits.NONE);
    return words;
  }

  @Benchmark
  public byte[] bouncyCastle() {
    for (int i = 0; i < INPUTS; i++) {
      digest.update(inputs, i * Kernel.BLOCK_BYTES, Kernel.BLOCK_BYTES);
      digest.doFinal(digests, i * DIGEST_BYTES);
    }
    return digests;
  }
}
