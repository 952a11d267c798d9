package dev.nomt4j;

import dev.nomt4j.internal.Engine;
import dev.nomt4j.internal.Proofs;
import dev.nomt4j.internal.compare.SnapshotDiff;
import dev.nomt4j.internal.read.Lease;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.ChangeProof;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.page.SubtreeHash;
import dev.nomt4j.trie.internal.prove.ProofRequest;
import java.util.List;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * A view of one state that never changes, whatever is committed, dropped or rolled back. Its own
 * methods read the state, and {@link #aux} reads the other space. Thread-safe.
 *
 * <p>Until it is closed, a snapshot keeps its overlays in memory and its pages from being reused.
 */
public final class Snapshot implements KeyReader, AutoCloseable {
  private final Scheme scheme;
  private final Head head;
  private final Lease lease;
  private final SpaceReader state;
  final Proofs proofs;

  Snapshot(Engine engine, StateView view) {
    scheme = engine.scheme();
    head = view.head();
    lease = engine.lease(view);
    state = new SpaceReader(lease, scheme, Space.STATE);
    proofs = new Proofs(engine, lease);
  }

  /** Returns the store's scheme. */
  public Scheme scheme() {
    return scheme;
  }

  /** Returns this state's height and root. */
  public Head head() {
    return head;
  }

  /** Returns this state's height. */
  public long height() {
    return head.height();
  }

  /** Returns this state's root. */
  public Root root() {
    return head.root();
  }

  /** Returns the aux space at the same point. It is closed with this snapshot. */
  public KeyReader aux() {
    return new SpaceReader(lease, scheme, Space.AUX);
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return state.get(key);
  }

  @Override
  public List<byte @Nullable []> getAll(List<byte[]> keys) {
    return state.getAll(keys);
  }

  @Override
  public void prefetch(List<byte[]> keys) {
    state.prefetch(keys);
  }

  @Override
  public Scan scan(KeyRange range) {
    return state.scan(range);
  }

  /** Proves a key's value, or that it has none. */
  public Proof prove(byte[] key) {
    return prove(List.of(key), List.of());
  }

  /** Proves several keys, given in any order. Nodes that their paths share are in it once. */
  public Proof prove(List<byte[]> keys) {
    return prove(keys, List.of());
  }

  /** Proves all the entries of a range, and that it has no others. */
  public Proof prove(KeyRange range) {
    return prove(List.of(), List.of(range));
  }

  /**
   * Proves keys and ranges together.
   *
   * @throws IllegalArgumentException here and in the other forms, if a key has the wrong length or
   *     the proof would pass {@link Proof#MAX_BYTES} or a fifth of the heap
   */
  public Proof prove(List<byte[]> keys, List<KeyRange> ranges) {
    ProofRequest request = new ProofRequest(scheme);
    keys.forEach(request::key);
    ranges.forEach(range -> request.range(InclusiveRange.between(scheme, range.from, range.to)));
    return proofs.prove(request);
  }

  /**
   * Proves a chunk for a {@link StateSync}: the range from a key on, as far as its keys and values
   * fit in {@code maxBytes}. A first entry that is larger makes a chunk of its own.
   */
  public Proof proveChunk(byte[] firstKey, int maxBytes) {
    return proveChunk(firstKey, InclusiveRange.all(scheme).last(), maxBytes);
  }

  /**
   * Proves a chunk that ends at {@code lastKey}, which is included, if not before.
   *
   * @throws IllegalArgumentException if the last key is below the first
   */
  public Proof proveChunk(byte[] firstKey, byte[] lastKey, int maxBytes) {
    InclusiveRange range = proofs.chunkAt(InclusiveRange.of(scheme, firstKey, lastKey), maxBytes);
    return proofs.prove(new ProofRequest(scheme).range(range));
  }

  /** Proves the changes since another snapshot from a key on, as far as they fit. */
  public ChangeProof proveChanges(Snapshot older, byte[] firstKey, int maxBytes) {
    return proveChanges(older, firstKey, InclusiveRange.all(scheme).last(), maxBytes);
  }

  /**
   * Proves the changes that lead from another snapshot's state to this one's, from one key up to
   * another, both included, or as far as they fit. The proof has at least the first change, and at
   * most 70 KiB more than {@code maxBytes} or than that change's value. The other snapshot may be
   * of any height, and of any store.
   *
   * @throws IllegalArgumentException if the schemes differ, or the last key is below the first
   */
  public ChangeProof proveChanges(Snapshot older, byte[] firstKey, byte[] lastKey, int maxBytes) {
    checkComparable(older);
    return proofs.proveChanges(older.lease, InclusiveRange.of(scheme, firstKey, lastKey), maxBytes);
  }

  /** Returns the {@linkplain #diff(Snapshot, KeyRange) difference} over all keys. */
  public Stream<Change> diff(Snapshot other) {
    return diff(other, KeyRange.all());
  }

  /**
   * Returns the keys of a range whose values differ, in the range's order: with this snapshot's
   * value as {@code before}, and the other's as {@code after}. The other may be of any height, and
   * of any store. Aux is not compared, as no hash covers it.
   *
   * <p>The stream reads as it is consumed, in bounded memory, and passes over all that the two
   * states share. Both snapshots must stay open meanwhile. It need not be closed.
   *
   * @throws IllegalArgumentException if the schemes differ
   */
  public Stream<Change> diff(Snapshot other, KeyRange range) {
    checkComparable(other);
    InclusiveRange keys = InclusiveRange.between(scheme, range.from, range.to);
    return keys == null
        ? Stream.empty()
        : StreamSupport.stream(
            new SnapshotDiff(scheme, lease, other.lease, keys, range.reversed), false);
  }

  /** Lets the state go. Reads that are under way finish; closing twice does nothing. */
  @Override
  public void close() {
    lease.close();
  }

  private void checkComparable(Snapshot other) {
    lease.ensureOpen();
    other.lease.ensureOpen();
    if (other.scheme != scheme) {
      throw new IllegalArgumentException(
          "a " + scheme + " state cannot be compared with a " + other.scheme + " state");
    }
  }

  Root subtreeHash(byte[] prefix, int bits) {
    StateView view = lease.enter();
    try {
      return SubtreeHash.of(scheme, view, prefix, bits);
    } finally {
      lease.exit();
    }
  }
}
