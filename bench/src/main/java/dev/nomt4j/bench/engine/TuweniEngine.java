package dev.nomt4j.bench.engine;

import java.nio.charset.StandardCharsets;
import java.security.Security;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import kotlin.Unit;
import kotlin.coroutines.Continuation;
import kotlin.coroutines.EmptyCoroutineContext;
import kotlinx.coroutines.BuildersKt;
import org.apache.tuweni.bytes.Bytes;
import org.apache.tuweni.bytes.Bytes32;
import org.apache.tuweni.rlp.RLP;
import org.apache.tuweni.rlp.RLPReader;
import org.apache.tuweni.trie.MerkleStorage;
import org.apache.tuweni.trie.StoredMerklePatriciaTrie;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.jspecify.annotations.Nullable;

/**
 * Tuweni's Merkle Patricia trie, with its nodes stored by hash in another engine.
 *
 * <p>The trie stores a new path of nodes on every put. As a node's own storage layer would, this
 * one holds them until the block ends, and writes only those that the block's root still reaches.
 */
public final class TuweniEngine implements BenchEngine {
  private static final byte[] ROOT_KEY = "root".getBytes(StandardCharsets.US_ASCII);

  static {
    // Tuweni asks the JCA for Keccak.
    Security.addProvider(new BouncyCastleProvider());
  }

  private final Map<Bytes32, Bytes> newNodes = new HashMap<>();
  private final List<Bytes32> roots = new ArrayList<>();
  private final BenchEngine nodes;
  private final StoredMerklePatriciaTrie<Bytes> trie;

  public TuweniEngine(BenchEngine nodes) {
    this.nodes = nodes;
    byte[] root = nodes.get(ROOT_KEY);
    trie =
        root == null
            ? StoredMerklePatriciaTrie.storingBytes(new Storage())
            : StoredMerklePatriciaTrie.storingBytes(new Storage(), Bytes32.wrap(root));
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    Bytes value = TuweniEngine.<Bytes>await(done -> trie.get(Bytes.wrap(key), done));
    return value == null ? null : value.toArrayUnsafe();
  }

  @Override
  public void put(byte[] key, byte[] value) {
    TuweniEngine.<Unit>await(done -> trie.put(Bytes.wrap(key), Bytes.wrap(value), done));
  }

  @Override
  public void commit() {
    Bytes32 root = trie.rootHash();
    writeReachable(root);
    newNodes.clear();
    nodes.put(ROOT_KEY, root.toArrayUnsafe());
    nodes.commit();
    roots.add(root);
  }

  private void writeReachable(Bytes32 hash) {
    Bytes node = newNodes.remove(hash);
    if (node != null) {
      nodes.put(hash.toArrayUnsafe(), node.toArrayUnsafe());
      RLP.decodeList(node, this::writeChildren);
    }
  }

  private Unit writeChildren(RLPReader items) {
    while (!items.isComplete()) {
      // A list is a child embedded in its parent, and too short to hold a hash.
      if (items.nextIsList()) {
        items.skipNext();
        continue;
      }
      Bytes item = items.readValue();
      if (item.size() == Bytes32.SIZE) {
        writeReachable(Bytes32.wrap(item));
      }
    }
    return Unit.INSTANCE;
  }

  @Override
  public void settle() {
    nodes.settle();
  }

  @Override
  public List<String> roots() {
    return roots.stream().map(Bytes32::toHexString).toList();
  }

  @Override
  public void close() {
    nodes.close();
  }

  /** Runs a suspending function on this thread: the trie's async methods would change threads. */
  private static <T> @Nullable T await(Function<Continuation<? super T>, Object> function) {
    try {
      return BuildersKt.<T>runBlocking(
          EmptyCoroutineContext.INSTANCE, (scope, done) -> function.apply(done));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted", e);
    }
  }

  private final class Storage implements MerkleStorage {
    @Override
    public @Nullable Object get(Bytes32 hash, Continuation<? super Bytes> done) {
      Bytes node = newNodes.get(hash);
      if (node != null) {
        return node;
      }
      byte[] stored = nodes.get(hash.toArrayUnsafe());
      return stored == null ? null : Bytes.wrap(stored);
    }

    @Override
    public Object put(Bytes32 hash, Bytes node, Continuation<? super Unit> done) {
      newNodes.put(hash, node);
      return Unit.INSTANCE;
    }
  }
}
