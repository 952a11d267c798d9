package dev.nomt4j.bench.workload;

import dev.nomt4j.bench.job.Job;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Which accounts and storage slots exist, and their keys and values. For one thread.
 *
 * <p>An id is an owner and an index. Owner 0 has the accounts, and the others are contracts, whose
 * sizes fall as 1 / owner. An owner's indexes are one range: a creation adds to its end, and a
 * deletion takes its first.
 */
public final class ChainState implements InitialState {
  /** The fewest keys that leave room for accounts beside the contracts. */
  public static final int MIN_KEYS = 1024;

  static final int ACCOUNTS = 0;
  static final int INDEX_BITS = 40;

  private static final int KEYS_PER_CONTRACT = 512;
  private static final int SMALLEST_CONTRACT = 24;
  private static final int MIN_VALUE_BYTES = 8;
  private static final int MAX_VALUE_BYTES = 300;
  private static final int LONG_VALUE_BYTES = 24 << 10;
  private static final int LONG_VALUE_ODDS = 4096;

  private final AccountKeys hashes;
  private final long[] first;
  private final long[] end;

  public ChainState(Job job) {
    hashes = new AccountKeys(job);
    long keys = job.scale().accounts();
    int contracts = Math.toIntExact(keys / KEYS_PER_CONTRACT);
    first = new long[contracts + 1];
    end = new long[contracts + 1];
    end[ACCOUNTS] = keys;
    for (int owner = 1; owner <= contracts; owner++) {
      end[owner] = (long) SMALLEST_CONTRACT * contracts / owner;
      end[ACCOUNTS] -= end[owner];
    }
  }

  static long id(int owner, long index) {
    return (long) owner << INDEX_BITS | index;
  }

  /** Returns a value whose length and bytes follow from the seed. */
  static byte[] value(long seed) {
    SplitMix random = new SplitMix(seed);
    int length =
        random.below(LONG_VALUE_ODDS) == 0
            ? LONG_VALUE_BYTES
            : MIN_VALUE_BYTES + (int) random.below(MAX_VALUE_BYTES - MIN_VALUE_BYTES + 1);
    ByteBuffer words = ByteBuffer.allocate((length + Long.BYTES - 1) & -Long.BYTES);
    while (words.hasRemaining()) {
      words.putLong(random.next());
    }
    return Arrays.copyOf(words.array(), length);
  }

  int contracts() {
    return end.length - 1;
  }

  long size(int owner) {
    return end[owner] - first[owner];
  }

  /** Returns the id at a place in the owner's range. The place just past it is the next to come. */
  long idAt(int owner, long place) {
    return id(owner, first[owner] + place);
  }

  void create(int owner) {
    end[owner]++;
  }

  void deleteOldest(int owner) {
    first[owner]++;
  }

  @Override
  public LongStream ids() {
    return IntStream.range(0, end.length)
        .boxed()
        .flatMapToLong(owner -> LongStream.range(idAt(owner, 0), idAt(owner, size(owner))));
  }

  /** Returns the id's hash. The slots of a contract share their first eight bytes. */
  @Override
  public byte[] key(long id) {
    byte[] key = hashes.key(id);
    long owner = id >>> INDEX_BITS;
    if (owner != ACCOUNTS) {
      ByteBuffer.wrap(key).putLong(new SplitMix(owner).next());
    }
    return key;
  }

  @Override
  public byte[] initialValue(long id) {
    return value(id);
  }

  @Override
  public int sharedBytes() {
    return 0;
  }
}
