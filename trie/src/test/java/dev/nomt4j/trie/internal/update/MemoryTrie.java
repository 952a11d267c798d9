package dev.nomt4j.trie.internal.update;

import dev.nomt4j.trie.ChangeProof;
import dev.nomt4j.trie.KeyValue;
import dev.nomt4j.trie.Lookup;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.Witness;
import dev.nomt4j.trie.internal.diff.NodePair;
import dev.nomt4j.trie.internal.keys.Cell;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.page.RowCache;
import dev.nomt4j.trie.internal.page.SubtreeHash;
import dev.nomt4j.trie.internal.page.TrieSource;
import dev.nomt4j.trie.internal.prove.ChangeProofWriter;
import dev.nomt4j.trie.internal.prove.ProofRequest;
import dev.nomt4j.trie.internal.prove.Prover;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** A state and its trie pages in two sorted maps. */
public class MemoryTrie implements TrieSource {
  public final Scheme scheme;
  public final NavigableMap<byte[], byte[]> state = newMap();
  final NavigableMap<byte[], byte[]> pages = newMap();
  public final AtomicInteger leavesRead = new AtomicInteger();
  public final RowCache cache;
  private final TrieUpdater updater;

  public MemoryTrie(Scheme scheme) {
    this(scheme, 12, new RowCache(12, 1 << 20, bytes -> {}), Runnable::run, 512);
  }

  public MemoryTrie(Scheme scheme, int threshold, RowCache cache, Executor helpers, int taskKeys) {
    this.scheme = scheme;
    this.cache = cache;
    updater = new TrieUpdater(scheme, threshold, cache, helpers, 3, taskKeys);
  }

  /** Forks a trie: the two share nothing but the updater and its cache. */
  public MemoryTrie(MemoryTrie parent) {
    scheme = parent.scheme;
    cache = parent.cache;
    updater = parent.updater;
    state.putAll(parent.state);
    pages.putAll(parent.pages);
  }

  public static NavigableMap<byte[], byte[]> newMap() {
    return new TreeMap<>(Arrays::compareUnsigned);
  }

  /** Applies a block, in which null deletes. */
  public Root apply(SortedMap<byte[], byte[]> block) {
    return apply(block, (index, bytes, offset, length) -> {});
  }

  public Changes changes(SortedMap<byte[], byte[]> block) {
    Changes.Builder changes = new Changes.Builder(0, 0);
    block.forEach(
        (key, value) -> {
          byte[] cell = value == null ? null : cell(value);
          changes.add(key, 0, key.length, cell, 0, cell == null ? Changes.ABSENT : cell.length);
        });
    return changes.build();
  }

  public Root apply(SortedMap<byte[], byte[]> block, CellSink priors) {
    TrieUpdater.Result result = updater.update(changes(block), this, priors);
    block.forEach((key, value) -> state.compute(key, (k, old) -> value));
    write(result.pages());
    return result.root();
  }

  /** Returns a trie of random keys, many of them in clusters. */
  public static MemoryTrie random(Scheme scheme, RandomBlocks random, int size) {
    MemoryTrie trie = new MemoryTrie(scheme);
    trie.apply(random.block(size, 0));
    return trie;
  }

  public Root root() {
    return SubtreeHash.of(scheme, this, new byte[0], 0);
  }

  /** Returns a prover that cuts its work into parts of so many keys. */
  public Prover prover(int partKeys) {
    return new Prover(scheme, cache, this, state::get, ForkJoinPool.commonPool(), 2, partKeys);
  }

  public Proof prove(List<byte[]> keys, InclusiveRange... ranges) {
    ProofRequest request = new ProofRequest(scheme);
    keys.forEach(request::key);
    Arrays.stream(ranges).forEach(request::range);
    return prover(512).prove(request);
  }

  /** Returns a fork with one more block. */
  public MemoryTrie after(SortedMap<byte[], byte[]> block) {
    MemoryTrie fork = new MemoryTrie(this);
    fork.apply(block);
    return fork;
  }

  public ChangeProof proveChanges(MemoryTrie older, InclusiveRange range, int maxBytes) {
    return ChangeProofWriter.prove(
        scheme, NodePair.roots(scheme, older, this), state::get, range, maxBytes);
  }

  /** Returns what differs from another state in a range, by comparing every key. */
  public List<KeyValue> changesSince(MemoryTrie older, InclusiveRange range) {
    return Stream.concat(older.state.keySet().stream(), state.keySet().stream())
        .filter(key -> range.contains(key) && !Arrays.equals(older.state.get(key), state.get(key)))
        .sorted(Arrays::compareUnsigned)
        .map(key -> new KeyValue(key, state.get(key)))
        .distinct()
        .toList();
  }

  public Witness witness(ProofRequest reads, SortedMap<byte[], byte[]> block, int partKeys) {
    return prover(partKeys).witness(reads, writes(block));
  }

  public static List<KeyValue> writes(SortedMap<byte[], byte[]> block) {
    return block.entrySet().stream().map(e -> new KeyValue(e.getKey(), e.getValue())).toList();
  }

  /** Returns what a proof that covers a key must say of it. */
  public Lookup truth(byte[] key) {
    byte[] value = state.get(key);
    return value == null ? new Lookup.Absent(key) : new Lookup.Present(key, value);
  }

  /** Returns the entries from one bound, included, to another, excluded; null is open. */
  public List<Lookup.Present> between(byte[] from, byte[] to) {
    SortedMap<byte[], byte[]> part = from == null ? state : state.tailMap(from);
    return (to == null ? part : part.headMap(to))
        .entrySet().stream().map(e -> new Lookup.Present(e.getKey(), e.getValue())).toList();
  }

  private void write(Changes writes) {
    for (int i = 0; i < writes.size(); i++) {
      if (i > 0 && Arrays.compareUnsigned(writes.key(i - 1), writes.key(i)) >= 0) {
        throw new AssertionError("pages out of order at " + i);
      }
      int at = writes.cellOffset(i);
      if (writes.cellLength(i) != Changes.ABSENT) {
        pages.put(writes.key(i), Arrays.copyOfRange(writes.bytes(), at, at + writes.cellLength(i)));
      } else if (pages.remove(writes.key(i)) == null) {
        throw new AssertionError("deleted a page that was not there");
      }
    }
  }

  byte[] cell(byte[] value) {
    return value.length <= Cell.MAX_BARE_BYTES
        ? value
        : org.bouncycastle.util.Arrays.concatenate(PlainTrie.hash(scheme, value), value);
  }

  @Override
  public void triePages(KeyList keys, CellSink sink) {
    for (int i = keys.size() - 1; i >= 0; i--) {
      byte[] page = pages.get(key(keys, i));
      if (page != null) {
        sink.accept(i, page, 0, page.length);
      }
    }
  }

  @Override
  public void leaves(KeyList lows, KeyList highs, LeafSink sink) {
    for (int i = 0; i < lows.size(); i++) {
      if (i > 0 && Arrays.compareUnsigned(key(highs, i - 1), key(lows, i)) >= 0) {
        throw new AssertionError("ranges out of order at " + i);
      }
      for (Map.Entry<byte[], byte[]> entry :
          state.subMap(key(lows, i), true, key(highs, i), true).entrySet()) {
        byte[] cell = cell(entry.getValue());
        int readable = cell.length > Cell.MAX_BARE_BYTES ? Cell.HASH_BYTES : cell.length;
        byte[] bytes = Arrays.copyOf(entry.getKey(), scheme.keyLength() + readable);
        System.arraycopy(cell, 0, bytes, scheme.keyLength(), readable);
        leavesRead.incrementAndGet();
        sink.accept(i, bytes, 0, cell.length);
      }
    }
  }

  private static byte[] key(KeyList keys, int i) {
    return Arrays.copyOfRange(keys.bytes(), keys.offset(i), keys.offset(i) + keys.length(i));
  }
}
