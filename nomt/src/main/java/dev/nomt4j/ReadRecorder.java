package dev.nomt4j;

import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.prove.ProofRequest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Notes what is read of the state, for a witness. Savepoints undo none of it. */
final class ReadRecorder implements KeyReader {
  private final Scheme scheme;
  private final SpaceReader state;
  private final ProofRequest request;

  ReadRecorder(Scheme scheme, SpaceReader state) {
    this.scheme = scheme;
    this.state = state;
    this.request = new ProofRequest(scheme);
  }

  /** Returns the keys that were read, and the part of each range that its scan went through. */
  ProofRequest reads() {
    return request;
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    byte[] value = state.get(key);
    request.key(key);
    return value;
  }

  @Override
  public List<byte @Nullable []> getAll(List<byte[]> keys) {
    List<byte @Nullable []> values = state.getAll(keys);
    keys.forEach(request::key);
    return values;
  }

  @Override
  public void prefetch(List<byte[]> keys) {
    state.prefetch(keys);
  }

  @Override
  public Scan scan(KeyRange range) {
    return new RecordedScan(range, state.scan(range));
  }

  /** Takes an entry as read when {@link #hasNext} finds it, since that already tells of it. */
  private final class RecordedScan extends LookAheadScan {
    private final @Nullable InclusiveRange whole;
    private final boolean reversed;
    private final LookAheadScan scan;

    RecordedScan(KeyRange range, LookAheadScan scan) {
      whole = InclusiveRange.between(scheme, range.from, range.to);
      reversed = range.reversed;
      this.scan = scan;
    }

    @Override
    void ensureOpen() {
      scan.ensureOpen();
    }

    @Override
    @Nullable Entry step() {
      Entry entry = scan.step();
      if (entry == null || whole == null) {
        request.range(whole);
      } else if (reversed) {
        request.range(new InclusiveRange(entry.key().clone(), whole.last()));
      } else {
        request.range(new InclusiveRange(whole.first(), entry.key().clone()));
      }
      return entry;
    }

    @Override
    public void close() {
      scan.close();
    }
  }
}
