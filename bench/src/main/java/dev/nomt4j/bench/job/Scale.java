package dev.nomt4j.bench.job;

/** The size of a run, and what it may use. */
public record Scale(
    long accounts, int warmUpBlocks, int blocks, int blockSize, int memoryMib, boolean direct) {

  private static final long MAX_ACCOUNTS = 1L << 32;

  /** Reads the value of {@code --accounts}: a number, or 2^K. */
  public static long parseAccounts(String text) {
    long count = 0;
    if (text.matches("2\\^\\d{1,2}")) {
      count = (long) Math.pow(2, Integer.parseInt(text.substring(2)));
    } else if (text.matches("\\d{1,18}")) {
      count = Long.parseLong(text);
    }
    if (count < 1 || count > MAX_ACCOUNTS) {
      throw new IllegalArgumentException("--accounts must be 1 to 2^32, not '" + text + "'");
    }
    return count;
  }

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
