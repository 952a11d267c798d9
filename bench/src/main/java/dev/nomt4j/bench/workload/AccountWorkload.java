package dev.nomt4j.bench.workload;

import dev.nomt4j.bench.engine.BenchEngine;
import dev.nomt4j.bench.job.Job;
import dev.nomt4j.bench.job.Task;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.Long2LongHashMap;
import org.jspecify.annotations.Nullable;

/** Blocks of transfers between accounts, or of blind writes. */
public final class AccountWorkload implements Workload {
  private static final long SEED = 1;
  private static final int MAX_AMOUNT = 100;
  private static final int WRITTEN_VALUE_BYTES = 32;
  private static final long UNWRITTEN = Long.MIN_VALUE;

  private final SplitMix random = new SplitMix(SEED);
  private final Long2LongHashMap written = new Long2LongHashMap(UNWRITTEN);
  private final Job job;
  private final BenchEngine engine;
  private final AccountKeys accounts;
  private long accountCount;
  private long checksum;

  public AccountWorkload(Job job, BenchEngine engine) {
    this.job = job;
    this.engine = engine;
    accounts = new AccountKeys(job);
    accountCount = job.scale().accounts();
  }

  /** Executes and commits the next blocks. */
  public void run(int blocks) {
    for (int i = 0; i < blocks; i++) {
      execute();
      engine.commit();
    }
  }

  @Override
  public void execute() {
    int size = job.scale().blockSize();
    if (job.task() == Task.WRITES) {
      write(size);
    } else if (job.variant().batched()) {
      transferBatched(draw(size));
    } else {
      transfer(draw(size));
    }
  }

  @Override
  public long checksum() {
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

  private void transfer(List<Posting> postings) {
    for (Posting posting : postings) {
      byte[] key = accounts.key(posting.account());
      post(key, AccountKeys.balance(engine.get(key)), posting.amount());
    }
  }

  private void transferBatched(List<Posting> postings) {
    List<byte[]> keys = postings.stream().map(posting -> accounts.key(posting.account())).toList();
    List<byte @Nullable []> before = engine.getAll(keys);
    written.clear();
    for (int i = 0; i < keys.size(); i++) {
      Posting posting = postings.get(i);
      long balance = written.get(posting.account());
      if (balance == UNWRITTEN) {
        balance = AccountKeys.balance(before.get(i));
      }
      post(keys.get(i), balance, posting.amount());
      written.put(posting.account(), balance + posting.amount());
    }
  }

  private void post(byte[] key, long balance, long amount) {
    checksum = 31 * checksum + balance;
    engine.put(key, AccountKeys.value(balance + amount));
  }

  private void write(int pairs) {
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
