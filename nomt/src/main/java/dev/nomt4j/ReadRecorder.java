package dev.nomt4j;

import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.prove.ProofRequest;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Notes what is read of the state, for a witness. Savepoints undo none of it. */
final class ReadRecorder implements KeyReader {
  private final Scheme scheme;
  private final SpaceReader state;
  private final ProofRequest request;
  private final List<RecordedScan> scans = new ArrayList<>();

  ReadRecorder(Scheme scheme, SpaceReader state) {
    this.scheme = scheme;
    this.state = state;

    this.request = new ProofRequest(scheme);
  }

  /** Returns the keys that were read, and the part of each range that its scan went through. */
  ProofRequest reads() {
    scans.forEach(scan -> request.range(scan.seen()));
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
    RecordedScan scan = new RecordedScan(range, state.scan(range));
    scans.add(scan);
    return scan;
  }

  /** Takes an entry as read when {@link #hasNext} finds it, since that already tells of it. */
  private final class RecordedScan extends LookAheadScan {
    private final KeyRange range;
    private final LookAheadScan scan;

    private byte @Nullable [] reached;

    RecordedScan(KeyRange range, LookAheadScan scan) {
      this.range = range;
      this.scan = scan;
    }

    @Nullable InclusiveRange seen() {
      InclusiveRange whole = InclusiveRange.between(scheme, range.from, range.to);
      if (isExhausted() || whole == null) {
        return whole;
      } else if (reached == null) {
        return null;
      }
      return range.reversed
          ? new InclusiveRange(reached, whole.last())
          : new InclusiveRange(whole.first(), reached);
    }

    @Override
    void ensureOpen() {
      scan.ensureOpen();
    }

    @Override
    @Nullable Entry step() {
      Entry entry = scan.step();
      if (entry != null) {
        reached = entry.key().clone();
      }
      return entry;
    }

    @Override
    public void close() {
      scan.close();
    }
  }
}
