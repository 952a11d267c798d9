package dev.nomt4j.bench.workload;

import dev.nomt4j.bench.engine.ChainEngine;
import dev.nomt4j.bench.job.Job;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Blocks of contract calls, each under a savepoint. */
public final class ChainWorkload implements Workload {
  /** How many ended blocks wait for their commit. */
  public static final int COMMIT_LAG = 2;

  /** How many keys a transaction writes, whether or not it then reverts. */
  public static final int WRITES_PER_TRANSACTION = ContractCall.WRITES;

  private static final long SEED = 1;

  private final SplitMix random = new SplitMix(SEED);
  private final Job job;
  private final ChainEngine engine;
  private final ChainState state;
  private long checksum;

  public ChainWorkload(Job job, ChainEngine engine) {
    this.job = job;
    this.engine = engine;
    state = new ChainState(job);
  }

  @Override
  public void execute() {
    List<ContractCall> calls = new ArrayList<>();
    for (int i = 0; i < job.scale().blockSize(); i++) {
      calls.add(new ContractCall(random, state));
    }
    if (job.variant().batched()) {
      List<byte[]> keys = new ArrayList<>();
      calls.forEach(call -> Collections.addAll(keys, call.keys));
      engine.prefetch(keys);
    }
    calls.forEach(this::run);
  }

  @Override
  public long checksum() {
    return checksum;
  }

  private void run(ContractCall call) {
    engine.beginTransaction();
    for (byte[] key : call.keys) {
      digest(engine.get(key));
    }
    for (int i = 0; i < ContractCall.WRITES; i++) {
      if (i == ContractCall.CREATED_OR_DELETED && call.deletes) {
        engine.delete(call.keys[i]);
      } else {
        engine.put(call.keys[i], ChainState.value(call.valueSeed + i));
      }
    }
    engine.endTransaction(call.reverts);
  }

  /** Takes in the length and every byte. The last word may overlap the one before it. */
  private void digest(byte @Nullable [] value) {
    long sum = 31 * checksum + (value == null ? -1 : value.length);
    if (value != null) {
      ByteBuffer words = ByteBuffer.wrap(value);
      for (int at = 0; at < value.length; at += Long.BYTES) {
        sum = 31 * sum + words.getLong(Math.min(at, value.length - Long.BYTES));
      }
    }
    checksum = sum;
  }
}
