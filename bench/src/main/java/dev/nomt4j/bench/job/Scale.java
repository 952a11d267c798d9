package dev.nomt4j.bench.job;

/** The size of a run, and what it may use. */
public record Scale(
    long accounts, int warmUpBlocks, int blocks, int blockSize, int memoryMib, boolean direct) {

  public long budgetBytes() {
    return (long) memoryMib << 20;
  }

  /** Returns the updates in a block of transfers or of blind writes, counting repeats. */
  public long updatesPerBlock() {
    return 2L * blockSize;
  }

  public Scale withBlocks(int warmUp, int timed) {
    return new Scale(accounts, warmUp, timed, blockSize, memoryMib, direct);
  }

  /** Returns this scale with the accounts and the budget multiplied alike. */
  public Scale times(int factor) {
    return new Scale(
        factor * accounts, warmUpBlocks, blocks, blockSize, factor * memoryMib, direct);
  }
}
