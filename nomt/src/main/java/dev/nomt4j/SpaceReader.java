package dev.nomt4j;

import dev.nomt4j.internal.read.KeyValueChecks;
import dev.nomt4j.internal.read.Lease;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.overlay.internal.live.LiveSpace;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.KeyList;
import java.util.Arrays;
import java.util.List;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/** Reads one space of a leased view, under a session's own writes if there are any. */
class SpaceReader implements KeyReader {
  final Lease lease;
  final Scheme scheme;
  final Space space;

  SpaceReader(Lease lease, Scheme scheme, Space space) {
    this.lease = lease;
    this.scheme = scheme;
    this.space = space;
  }

  /** Returns the writes that lie over the view. */
  @Nullable LiveSpace written() {
    return null;
  }

  @Override
  public final byte @Nullable [] get(byte[] key) {
    KeyValueChecks.checkKey(scheme, space, key);
    StateView view = lease.enter();
    try {
      long hash = view.hash(key);

      LiveSpace written = written();
      int write = written == null ? -1 : written.find(key, hash);
      return written != null && write >= 0 ? written.value(write) : view.get(space, key, hash);
    } finally {
      lease.exit();
    }
  }

  @Override
  public final List<byte @Nullable []> getAll(List<byte[]> keys) {
    StateView view = lease.enter();
    try {
      byte[][] values = new byte[keys.size()][];
      IntArrayList places = new IntArrayList();
      KeyList unwritten = new KeyList();
      LiveSpace written = written();
      int place = 0;
      for (byte[] key : keys) {
        KeyValueChecks.checkKey(scheme, space, key);
        int write = written == null ? -1 : written.find(key, view.hash(key));
        if (written != null && write >= 0) {
          values[place] = written.value(write);
        } else {
          places.addInt(place);
          unwritten.add(key, 0, key.length);
        }
        place++;
      }
      view.cells(
          space,
          unwritten,
          (i, cell, at, length) ->
              values[places.getInt(i)] =
                  Arrays.copyOfRange(cell, at + space.headerBytes(length), at + length));
      return Arrays.asList(values);
    } finally {
      lease.exit();
    }
  }

  @Override
  public final void prefetch(List<byte[]> keys) {
    KeyList list = new KeyList();
    for (byte[] key : keys) {
      KeyValueChecks.checkKey(scheme, space, key);
      list.add(key, 0, key.length);
    }
    StateView view = lease.enter();
    try {
      view.prefetch(space, list);
    } finally {
      lease.exit();
    }
  }

  @Override
  public final LookAheadScan scan(KeyRange range) {
    StateView view = lease.enter();
    try {
      LiveSpace written = written();
      return written != null
          ? SessionScan.of(this, view, written, range)
          : new LeasedScan(
              lease, space, view.cursor(space, List.of(), range.from, range.to, range.reversed));
    } finally {
      lease.exit();
    }
  }
}
