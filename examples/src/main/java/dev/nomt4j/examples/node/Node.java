package dev.nomt4j.examples.node;

import dev.nomt4j.Nomt;
import dev.nomt4j.Savepoint;
import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import dev.nomt4j.StateSync;
import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Root;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A full node: executes blocks on any fork, makes one final, and serves proofs and state. */
final class Node implements AutoCloseable {
  private static final int CHUNK_BYTES = 16 << 10;

  private final Nomt db;

  /** Another node, as seen over a network: it may send anything. */
  interface Peer {
    byte[] chunk(long height, byte[] fromKey);
  }

  /** How a sync went. */
  record Sync(int goodChunks, int badChunks) {}

  Node(Path directory) {
    db = Nomt.open(directory);
  }

  /** Commits the first block. */
  Header genesis(Map<String, Long> balances) {
    try (Session session = db.beginSession()) {
      balances.forEach(
          (name, balance) -> session.put(Accounts.key(name), Accounts.encode(balance)));
      Header header = seal(session);
      session.commit();
      return header;
    }
  }

  /** Executes a block on the last final one. */
  Block execute(List<Transfer> transfers) {
    return execute(db.beginSession(), transfers);
  }

  /** Executes a block on one that is not final yet. Any number may build on the same parent. */
  Block execute(Block parent, List<Transfer> transfers) {
    return execute(db.beginSession(parent.overlay()), transfers);
  }

  private static Block execute(Session session, List<Transfer> transfers) {
    try (session) {
      List<Transfer> accepted = new ArrayList<>();
      List<Transfer> refused = new ArrayList<>();
      for (Transfer transfer : transfers) {
        Savepoint before = session.savepoint();
        // The credit comes first, as a contract's writes come before it runs out of gas.
        if (add(session, transfer.to(), transfer.amount())
            && add(session, transfer.from(), -transfer.amount())) {
          accepted.add(transfer);
        } else {
          session.rollbackTo(before);
          refused.add(transfer);
        }
        session.release(before);
      }
      return new Block(seal(session), session.freeze(), accepted, refused);
    }
  }

  /** Returns false if the balance would fall below zero, or overflow. */
  private static boolean add(Session session, String account, long amount) {
    byte[] key = Accounts.key(account);
    long balance = Accounts.decode(session.get(key)) + amount;
    session.put(key, Accounts.encode(balance));
    return balance >= 0;
  }

  /** Aux is outside the root, so a block can hold its own header, and commit both as one. */
  private static Header seal(Session session) {
    Header header = new Header(session.parentHeight() + 1, session.previewRoot());
    session.aux().put(Header.auxKey(header.height()), header.stateRoot().toBytes());
    return header;
  }

  /** Makes a block and its ancestors durable, and drops the forks that they defeat. */
  void finalise(Block block) {
    db.commit(block.overlay());
  }

  /** Returns the header of a final block. */
  Optional<Header> header(long height) {
    try (Snapshot view = db.snapshot()) {
      return Optional.ofNullable(view.aux().get(Header.auxKey(height)))
          .map(root -> new Header(height, Root.of(root)));
    }
  }

  long balance(String account) {
    try (Snapshot view = db.snapshot()) {
      return Accounts.decode(view.get(Accounts.key(account)));
    }
  }

  /** Serves a {@link LightClient}. */
  byte[] proveBalance(long height, String account) {
    try (Snapshot view = db.snapshotAt(height)) {
      return view.prove(Accounts.key(account)).toBytes();
    }
  }

  /** Serves a node that is syncing, as its {@link Peer}. */
  byte[] chunk(long height, byte[] fromKey) {
    try (Snapshot view = db.snapshotAt(height)) {
      return view.proveChunk(fromKey, CHUNK_BYTES).toBytes();
    }
  }

  /** Fills this new node from its peers in turn, and stops asking any that lies. */
  Sync sync(Header trusted, List<Peer> peers) {
    List<Peer> honest = new ArrayList<>(peers);
    int chunks = 0;
    try (StateSync sync = db.beginSync(trusted.stateRoot())) {
      while (!sync.isComplete()) {
        if (honest.isEmpty()) {
          throw new IllegalStateException("no peer has the state of " + trusted);
        }
        Peer peer = honest.get(chunks % honest.size());
        try {
          sync.accept(Proof.fromBytes(peer.chunk(trusted.height(), sync.nextKey())));
          chunks++;
        } catch (InvalidProofException e) {
          honest.remove(peer);
        }
      }
      sync.finish(trusted.height());
    }
    return new Sync(chunks, peers.size() - honest.size());
  }

  @Override
  public void close() {
    db.close();
  }
}
