package dev.nomt4j.bench.workload;

import dev.nomt4j.bench.job.Job;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Account numbers as keys, and balances as values. For one thread. */
public final class AccountKeys implements InitialState {
  private static final long OPENING_BALANCE = 1_000_000;
  private static final byte[] PREFIX = "accounts".getBytes(StandardCharsets.US_ASCII);

  private final ByteBuffer number = ByteBuffer.allocate(Long.BYTES);
  private final MessageDigest sha256;
  private final long count;
  private final int keyLength;
  private final boolean prefixed;

  public AccountKeys(Job job) {
    count = job.scale().accounts();
    keyLength = job.variant().scheme().keyLength();
    prefixed = job.variant().prefixed();
    try {
      sha256 = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JVM has SHA-256", e);
    }
  }

  @Override
  public LongStream ids() {
    return LongStream.range(0, count);
  }

  /** Returns SHA-256 of the number as 8 big-endian bytes, cut to the scheme's key length. */
  @Override
  public byte[] key(long account) {
    byte[] key = sha256.digest(number.putLong(0, account).array());
    if (prefixed) {
      System.arraycopy(PREFIX, 0, key, 0, PREFIX.length);
    }
    return key.length == keyLength ? key : Arrays.copyOf(key, keyLength);
  }

  /** Each is different, so that reading the wrong account changes a run's checksum. */
  @Override
  public byte[] initialValue(long account) {
    return value(OPENING_BALANCE + account);
  }

  @Override
  public int sharedBytes() {
    return prefixed ? PREFIX.length : 0;
  }

  public static byte[] value(long balance) {
    return ByteBuffer.allocate(Long.BYTES).putLong(balance).array();
  }

  static long balance(byte @Nullable [] value) {
    if (value == null) {
      throw new IllegalStateException("an account is missing");
    }
    return ByteBuffer.wrap(value).getLong();
  }
}
