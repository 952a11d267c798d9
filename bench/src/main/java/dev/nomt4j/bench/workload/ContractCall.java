package dev.nomt4j.bench.workload;

import static dev.nomt4j.bench.workload.ChainState.ACCOUNTS;

/**
 * One transaction of the chain workload. It reads twenty keys and writes the first five.
 *
 * <pre>
 * 0, 1      accounts, updated
 * 2, 3      slots of the contract, updated
 * 4, 5      a key that is created or deleted, and one that is absent if that exists, or the reverse
 * 6         an absent account
 * 7 to 13   accounts
 * 14 to 19  slots of the contract
 * </pre>
 */
final class ContractCall {
  static final int READS = 20;
  static final int WRITES = 5;
  static final int CREATED_OR_DELETED = 4;

  private static final int FIRST_OTHER_SLOT = 14;
  private static final int REVERT_ODDS = 20;

  /** Of nine calls, one creates an account, four create a slot, and four delete one. */
  private static final int KINDS = 9;

  private static final int FIRST_DELETING_KIND = 5;

  /** No index from here on is ever created. */
  private static final long NEVER = 1L << (ChainState.INDEX_BITS - 1);

  final byte[][] keys = new byte[READS][];
  final boolean deletes;
  final boolean reverts;
  final long valueSeed;

  /** Draws a call and, unless it reverts, notes in the state what it creates or deletes. */
  ContractCall(SplitMix random, ChainState state) {
    int contract = (int) random.zipf(state.contracts());
    long kind = random.below(KINDS);
    int owner = kind == 0 ? ACCOUNTS : contract;
    deletes = kind >= FIRST_DELETING_KIND && state.size(contract) > 1;
    reverts = random.below(REVERT_ODDS) == 0;
    valueSeed = random.next();
    for (int i = 0; i < READS; i++) {
      long id;
      if (i == CREATED_OR_DELETED) {
        id = state.idAt(owner, deletes ? 0 : state.size(owner));
      } else if (i == 5 && deletes) {
        id = ChainState.id(contract, NEVER + random.below(NEVER));
      } else if (i == 6) {
        id = ChainState.id(ACCOUNTS, NEVER + random.below(NEVER));
      } else if (i == 2 || i == 3 || i == 5 || i >= FIRST_OTHER_SLOT) {
        id = state.idAt(contract, random.below(state.size(contract)));
      } else {
        id = state.idAt(ACCOUNTS, random.zipf(state.size(ACCOUNTS)) - 1);
      }
      keys[i] = state.key(id);
    }
    if (!reverts && deletes) {
      state.deleteOldest(owner);
    } else if (!reverts) {
      state.create(owner);
    }
  }
}
