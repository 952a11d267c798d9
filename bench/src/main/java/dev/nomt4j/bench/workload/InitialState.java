package dev.nomt4j.bench.workload;

import java.util.stream.LongStream;

/** The entries that a store is loaded with. Each follows from a number, its id. */
public interface InitialState {
  LongStream ids();

  byte[] key(long id);

  byte[] initialValue(long id);

  /** Returns how many leading bytes all keys have in common. */
  int sharedBytes();
}
