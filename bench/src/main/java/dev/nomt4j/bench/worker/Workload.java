package dev.nomt4j.bench.worker;

import dev.nomt4j.bench.engine.BenchEngine;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.Long2LongHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The seeded sequence of blocks. {@code nomt-rs/src/workload.rs} draws the same numbers in the same
 * order.
 */
final class Workload {
  private static final long SEED = 1;
  private static final int MAX_AMOUNT = 100;
  private static final int WRITTEN_VALUE_BYTES = 32;
  private static final long UNWRITTEN = Long.MIN_VALUE;

  private final SplitMix random = new SplitMix(SEED);
  private final Long2LongHashMap written = new Long2LongHashMap(UNWRITTEN);
  private final Job job;
  private final AccountKeys accounts;
  private long accountCount;
  private long checksum;

  Workload(Job job) {
    this.job = job;
    accounts = new AccountKeys(job.variant());
    accountCount = job.scale().accounts();
  }

  /** Creates the accounts in order, by ordinary commits. */
  void load(BenchEngine engine, int accountsPerBlock) {
    for (long account = 0; account < accountCount; account++) {
      engine.put(accounts.key(account), AccountKeys.value(AccountKeys.openingBalance(account)));
      if ((account + 1) % accountsPerBlock == 0 || account + 1 == accountCount) {
        engine.commit();
      }
    }
    engine.settle();
  }

  /** Executes and commits the next blocks. */
  void run(BenchEngine engine, int blocks) {
    for (int i = 0; i < blocks; i++) {
      execute(engine);
      engine.commit();
    }
  }

  /** Does the reads and writes of the next block, and leaves the commit to the caller. */
  void execute(BenchEngine engine) {
    int size = job.scale().blockSize();
    if (job.task() == Task.WRITES) {
      write(engine, size);
    } else if (job.variant().batched()) {
      transferBatched(engine, draw(size));
    } else {
      transfer(engine, draw(size));
    }
  }

  /** Returns a digest of every balance read so far. */
  long checksum() {
    return checksum;
  }

  /** One side of a transfer. */
  private record Posting(long account, long amount) {}

  private List<Posting> draw(int transfers) {
    List<Posting> postings = new ArrayList<>(2 * transfers);
    for (int i = 0; i < transfers; i++) {
      long from = random.below(accountCount);
      long to = random.below(accountCount);
      long amount = 1 + random.below(MAX_AMOUNT);
      postings.add(new Posting(from, -amount));
      postings.add(new Posting(to, amount));
    }
    return postings;
  }

  private void transfer(BenchEngine engine, List<Posting> postings) {
    for (Posting posting : postings) {
      byte[] key = accounts.key(posting.account());
      post(engine, key, AccountKeys.balance(engine.get(key)), posting.amount());
    }
  }

  private void transferBatched(BenchEngine engine, List<Posting> postings) {
    List<byte[]> keys = postings.stream().map(posting -> accounts.key(posting.account())).toList();
    List<byte @Nullable []> before = engine.getAll(keys);
    written.clear();
    for (int i = 0; i < keys.size(); i++) {
      Posting posting = postings.get(i);
      long balance = written.get(posting.account());
      if (balance == UNWRITTEN) {
        balance = AccountKeys.balance(before.get(i));
      }
      post(engine, keys.get(i), balance, posting.amount());
      written.put(posting.account(), balance + posting.amount());
    }
  }

  private void post(BenchEngine engine, byte[] key, long balance, long amount) {
    checksum = 31 * checksum + balance;
    engine.put(key, AccountKeys.value(balance + amount));
  }

  private void write(BenchEngine engine, int pairs) {
    for (int i = 0; i < pairs; i++) {
      engine.put(accounts.key(random.below(accountCount)), randomValue());
      engine.put(accounts.key(accountCount++), randomValue());
    }
  }

  private byte[] randomValue() {
    ByteBuffer value = ByteBuffer.allocate(WRITTEN_VALUE_BYTES);
    while (value.hasRemaining()) {
      value.putLong(random.next());
    }
    return value.array();
  }
}
