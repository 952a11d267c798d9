package dev.nomt4j.abci;

import dev.nomt4j.abci.internal.wire.SocketAddresses;

/** How an {@link AbciServer} runs. Immutable: each method returns a changed copy. */
public final class ServerOptions {
  final String address;
  final long snapshotInterval;
  final long retainBlocks;

  private ServerOptions(String address, long snapshotInterval, long retainBlocks) {
    this.address = address;
    this.snapshotInterval = snapshotInterval;
    this.retainBlocks = retainBlocks;
  }

  /** Returns the options that each method below names as its default. */
  public static ServerOptions defaults() {
    return new ServerOptions("tcp://127.0.0.1:26658", 1000, 0);
  }

  /**
   * Sets where CometBFT finds the server: {@code tcp://HOST:PORT}, {@code HOST:PORT}, a port on
   * loopback, or {@code unix://PATH}. The port 0 takes any that is free. The default is {@code
   * tcp://127.0.0.1:26658}. Whoever can connect can write the state.
   *
   * @throws IllegalArgumentException if the address has none of those forms
   */
  public ServerOptions listen(String address) {
    SocketAddresses.parse(address);
    return new ServerOptions(address, snapshotInterval, retainBlocks);
  }

  /**
   * Sets the number whose multiples are the heights offered to nodes that join by state sync; 0
   * offers none. The default is 1,000.
   */
  public ServerOptions snapshotInterval(long blocks) {
    return new ServerOptions(address, notNegative("the snapshot interval", blocks), retainBlocks);
  }

  /**
   * Lets CometBFT delete all but this many of the latest blocks, and those since the oldest
   * snapshot on offer. The default, 0, keeps all.
   */
  public ServerOptions retainBlocks(long blocks) {
    return new ServerOptions(address, snapshotInterval, notNegative("the blocks kept", blocks));
  }

  private static long notNegative(String what, long blocks) {
    if (blocks < 0) {
      throw new IllegalArgumentException(what + " cannot be " + blocks + " blocks");
    }
    return blocks;
  }
}
