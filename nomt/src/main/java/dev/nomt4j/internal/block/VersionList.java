package dev.nomt4j.internal.block;

import dev.nomt4j.KeyVersion;
import dev.nomt4j.internal.archive.KeyChangeSink;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers the heights at which a key's value differs from the height below, newest first. */
final class VersionList implements KeyChangeSink {
  private final Space space;
  private final int limit;
  private final long limitBytes = Runtime.getRuntime().maxMemory() / 3;
  private final List<KeyVersion> versions = new ArrayList<>();
  private long sizeBytes;

  // The height whose writes are coming in, and its cell before and after those so far.
  private long height = -1;
  private byte @Nullable [] before;
  private byte @Nullable [] after;

  VersionList(Space space, int limit) {
    if (limit < 0) {
      throw new IllegalArgumentException("the limit must be 0 or more, not " + limit);
    }
    this.space = space;
    this.limit = limit;
  }

  @Override
  public boolean accept(long itsHeight, byte @Nullable [] prior, byte @Nullable [] cell) {
    if (itsHeight != height) {
      endHeight();
      height = itsHeight;
      after = cell;
    }
    before = prior;
    return versions.size() < limit;
  }

  List<KeyVersion> finish() {
    endHeight();
    return List.copyOf(versions);
  }

  private void endHeight() {
    if (versions.size() < limit && !Arrays.equals(before, after)) {
      sizeBytes += ChangeList.CHANGE_BYTES + ChangeList.footprint(after);
      if (sizeBytes > limitBytes && !versions.isEmpty()) {
        throw new IllegalStateException(
            "a key's history is limited to a third of the heap, %d MiB here: ask for at most %d values"
                .formatted(limitBytes >> 20, versions.size()));
      }
      versions.add(new KeyVersion(height, after == null ? null : StateView.valueOf(space, after)));
    }
  }
}
