package dev.nomt4j.bench.worker;

import dev.nomt4j.StateImport;
import dev.nomt4j.bench.engine.Nomt4jEngine;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** Loads the accounts in key order, as a node that syncs its state would. */
final class SortedLoad {
  private SortedLoad() {}

  static void run(Job job, Nomt4jEngine engine) {
    AccountKeys accounts = new AccountKeys(job.variant());
    // Each word is the first 32 bits in which keys differ, and then an account's number.
    long[] order = new long[Math.toIntExact(job.scale().accounts())];
    int start = job.variant().prefixed() ? Long.BYTES : 0;
    for (int account = 0; account < order.length; account++) {
      int head = ByteBuffer.wrap(accounts.key(account)).getInt(start) ^ Integer.MIN_VALUE;
      order[account] = (long) head << Integer.SIZE | account;
    }
    Arrays.parallelSort(order);
    try (StateImport load = engine.beginImport()) {
      Map<byte[], byte[]> tied = new TreeMap<>(Arrays::compareUnsigned);
      for (int i = 0; i < order.length; i++) {
        int account = (int) order[i];
        tied.put(accounts.key(account), AccountKeys.value(AccountKeys.openingBalance(account)));
        if (i + 1 == order.length || (order[i + 1] ^ order[i]) >>> Integer.SIZE != 0) {
          tied.forEach(load::put);
          tied.clear();
        }
      }
      load.finish(1, null);
    }
  }
}
