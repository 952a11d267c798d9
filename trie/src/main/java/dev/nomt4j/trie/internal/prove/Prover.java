package dev.nomt4j.trie.internal.prove;

import dev.nomt4j.trie.KeyValue;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.Witness;
import dev.nomt4j.trie.internal.hash.Kernel;
import dev.nomt4j.trie.internal.keys.Cell;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.page.ParallelTasks;
import dev.nomt4j.trie.internal.page.RowCache;
import dev.nomt4j.trie.internal.page.SubtreeHash;
import dev.nomt4j.trie.internal.page.TrieSource;
import dev.nomt4j.trie.internal.prove.ProofTrieWriter.Part;
import dev.nomt4j.trie.internal.verify.ProofFormat;
import dev.nomt4j.trie.internal.verify.ProofOutput;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;

/**
 * Makes proofs and witnesses from one version of a state. Thread-safe.
 *
 * <p>A large proof is cut along the top pages into parts that fit a core's cache, which any thread
 * may write. The bytes depend only on the state and on what is asked.
 */
public final class Prover {
  private final Scheme scheme;
  private final RowCache cache;
  private final TrieSource source;
  private final UnaryOperator<byte[]> values;
  private final Executor helpers;
  private final int parallelism;
  private final int partKeys;

  public Prover(
      Scheme scheme,
      RowCache cache,
      TrieSource source,
      UnaryOperator<byte[]> values,
      Executor helpers,
      int parallelism,
      int partKeys) {
    this.scheme = scheme;
    this.cache = cache;
    this.source = source;
    this.values = values;
    this.helpers = helpers;
    this.parallelism = parallelism;
    this.partKeys = partKeys;
  }

  /**
   * Proves keys and ranges.
   *
   * @throws IllegalArgumentException if that takes more than {@link Proof#MAX_BYTES}
   */
  public Proof prove(ProofRequest request) {
    return Proof.fromBytes(body(ProofFormat.PROOF_MAGIC, request, List.of(), 0).finish());
  }

  /**
   * Returns the witness of some reads, and of writes in key order.
   *
   * @throws IllegalArgumentException if that takes more than {@link Proof#MAX_BYTES}
   */
  public Witness witness(ProofRequest reads, List<KeyValue> writes) {
    ProofOutput tail = new ProofOutput(48L * writes.size());
    tail.varint(writes.size());
    for (KeyValue write : writes) {
      byte[] value = write.value();
      tail.write(write.key());
      tail.varint(value == null ? 0 : value.length + 1);
      if (value != null) {
        tail.write(value);
      }
    }
    ProofOutput out = body(ProofFormat.WITNESS_MAGIC, reads, writes, tail.size());
    out.write(tail.array(), 0, tail.size());
    return Witness.fromBytes(out.finish());
  }

  private ProofOutput body(int magic, ProofRequest request, List<KeyValue> writes, int tailBytes) {
    ProofPaths paths = new ProofPaths(request, writes);
    checkSize(paths.ranges);
    List<Part> parts = new ArrayList<>();
    byte[] top = writeTop(paths, parts);
    AtomicLong totalBytes = new AtomicLong((long) top.length + tailBytes);
    byte[][] below = writeParts(paths, parts, totalBytes);
    ProofOutput header = new ProofOutput(Kernel.BLOCK_BYTES);
    header.header(magic, scheme, paths.absentKeys(), paths.ranges);

    ProofOutput out = new ProofOutput(totalBytes.addAndGet(header.size()));
    out.write(header.array(), 0, header.size());
    int copied = 0;
    for (int i = 0; i < below.length; i++) {
      out.write(top, copied, parts.get(i).offset() - copied);
      out.write(below[i]);
      copied = parts.get(i).offset();
    }
    out.write(top, copied, top.length - copied);
    return out;
  }

  /** Refuses ranges that hold too much, before any memory has gone into them. */
  private void checkSize(List<InclusiveRange> ranges) {
    if (ranges.isEmpty()) {
      return;
    }
    KeyList lows = new KeyList();
    KeyList highs = new KeyList();
    for (InclusiveRange range : ranges) {
      lows.add(range.first(), 0, scheme.keyLength());
      highs.add(range.last(), 0, scheme.keyLength());
    }
    long[] sizeBytes = {0};
    source.leaves(
        lows,
        highs,
        (range, bytes, key, cellLength) -> {
          sizeBytes[0] += scheme.keyLength() + cellLength - Cell.headerBytes(cellLength);
          ProofOutput.checkSize(sizeBytes[0]);
        });
  }

  private byte[] writeTop(ProofPaths paths, List<Part> deferred) {
    int count = paths.keys.size();
    if (count > 0) {
      ProofTrieWriter writer = new ProofTrieWriter(scheme, cache, source, values, paths);
      return writer.write(new Part(0, 0, count, 0, 0), count > partKeys ? partKeys : 0, deferred);
    }
    Root root = SubtreeHash.of(scheme, source, new byte[0], 0);
    ProofOutput out = new ProofOutput(1 + Root.LENGTH);
    if (root.equals(Root.EMPTY)) {
      out.u8(ProofFormat.EMPTY);
    } else {
      out.u8(ProofFormat.HIDDEN);
      out.write(root.toBytes());
    }
    return out.finish();
  }

  private byte[][] writeParts(ProofPaths paths, List<Part> parts, AtomicLong totalBytes) {
    byte[][] written = new byte[parts.size()][];
    Queue<ProofTrieWriter> idle = new ConcurrentLinkedQueue<>();
    ParallelTasks.run(
        parts.size(),
        index -> {
          ProofTrieWriter writer = idle.poll();
          if (writer == null) {
            writer = new ProofTrieWriter(scheme, cache, source, values, paths);
          }
          written[index] = writer.write(parts.get(index), 0, List.of());
          ProofOutput.checkSize(totalBytes.addAndGet(written[index].length));
          idle.add(writer);
        },
        helpers,
        parallelism);
    return written;
  }
}
