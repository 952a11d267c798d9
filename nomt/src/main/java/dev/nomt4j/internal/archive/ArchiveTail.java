package dev.nomt4j.internal.archive;

import dev.nomt4j.beatree.internal.Tree;
import dev.nomt4j.internal.log.ChangeCursor;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The commits since the checkpoint, indexed by key and height. The backlog cannot serve, since it
 * drops what later commits replace. Each commit adds a group, and groups of like size are merged,
 * so there are few. It never changes, and any number of threads may read it.
 */
public final class ArchiveTail {
  public static final ArchiveTail EMPTY = new ArchiveTail(List.of());

  private static final int MIN_MERGED_GROUPS = 8;

  /** Merging more would hold a commit up for longer than some milliseconds. */
  private static final long MAX_MERGED_WEIGHT = 1 << 19;

  /** Oldest first. */
  private final List<CommitGroup> groups;

  private final long sizeBytes;

  private ArchiveTail(List<CommitGroup> groups) {
    this.groups = groups;
    long total = 0;
    for (CommitGroup group : groups) {
      total += group.sizeBytes();
    }
    sizeBytes = total;
  }

  public long sizeBytes() {
    return sizeBytes;
  }

  public ArchiveTail with(TailCommit commit) {
    List<CommitGroup> next = new ArrayList<>(groups);
    next.add(CommitGroup.of(commit));
    List<CommitGroup> merging = next.subList(firstToMerge(next), next.size());
    if (!merging.isEmpty()) {
      CommitGroup merged = CommitGroup.merge(merging);
      merging.clear();
      next.add(merged);
    }
    return new ArchiveTail(next);
  }

  /** Returns only the commits that start at or after a position in the log. */
  ArchiveTail from(long position) {
    List<CommitGroup> kept = new ArrayList<>();
    for (CommitGroup group : groups) {
      int first = group.countWhile(commit -> commit.entry().position() < position);
      if (first < group.commitCount()) {
        kept.add(group.slice(first, group.commitCount()));
      }
    }
    return new ArchiveTail(kept);
  }

  /**
   * Returns only the commits up to a height. A group that is cut is left as a half, a quarter and
   * so on, so that undoing one commit after another does not copy it each time.
   */
  ArchiveTail upTo(long height) {
    List<CommitGroup> kept = new ArrayList<>();
    for (CommitGroup group : groups) {
      int count = group.countWhile(commit -> commit.height() <= height);
      CommitGroup rest = group;
      while (count > 1 && count < group.commitCount()) {
        int half = count / 2;
        kept.add(rest.slice(0, half));
        rest = rest.slice(half, count);
        count -= half;
      }
      if (count > 0) {
        kept.add(rest.slice(0, count));
      }
    }
    return new ArchiveTail(kept);
  }

  List<TailCommit> commits() {
    return groups.stream().flatMap(group -> group.commits().stream()).toList();
  }

  CommitEntry commitOf(long height) {
    int place = 0;
    while (groups.get(place).lastHeight() < height) {
      place++;
    }
    return groups.get(place).firstFrom(height).entry();
  }

  /** Returns the cell that a key had at a height, given that of the checkpoint. */
  byte @Nullable [] cellAt(
      Space space, byte[] key, long height, Supplier<byte @Nullable []> checkpointed) {
    // A cell is whole, but a page needs patches from further back until each child is replaced.
    Deque<UnaryOperator<byte @Nullable []>> writes = new ArrayDeque<>();
    int replaced = 0;
    for (int place = groups.size() - 1; place >= 0 && replaced != RowPatch.ALL_CHILDREN; place--) {
      WriteIndex index = groups.get(place).index(space);
      int position = groups.get(place).firstHeight() > height ? 0 : index.after(key, height);
      while (replaced != RowPatch.ALL_CHILDREN && --position >= 0 && index.hasKey(position, key)) {
        TailCommit commit = index.commit(position);
        int change = index.change(position);
        if ((commit.replaced(space, change) & ~replaced) != 0) {
          replaced |= commit.replaced(space, change);
          writes.push(before -> commit.cellAfter(space, change, before));
        }
      }
    }
    byte[] cell = replaced == RowPatch.ALL_CHILDREN ? null : checkpointed.get();
    for (UnaryOperator<byte @Nullable []> write : writes) {
      cell = write.apply(cell);
    }
    return cell;
  }

  /**
   * Starts on the changes that take a range of the state or aux from the checkpoint to a height.
   */
  ChangeCursor changesTo(
      long height, Space space, byte[] low, byte @Nullable [] high, boolean reverse) {
    return new LastWrites(new KeyWrites(indexes(space, height), low, high, reverse), height);
  }

  /** Passes on a key's writes from a height down, and tells whether the sink wants more. */
  boolean walkBack(
      Space space, byte[] key, long from, long oldest, Tree checkpointed, KeyChangeSink sink) {
    KeyWrites writes =
        new KeyWrites(indexes(space, from), key, Arrays.copyOf(key, key.length + 1), false);
    int write = (writes.nextKey() ? writes.countUpTo(from) : 0) - 1;
    byte[] after = write < 0 ? null : writes.cellAfter(write, null);
    for (; write >= 0 && writes.height(write) > oldest; write--) {
      byte[] before =
          write == 0 ? ArchiveTree.get(checkpointed, key) : writes.cellAfter(write - 1, null);
      if (!sink.accept(writes.height(write), before, after)) {
        return false;
      }
      after = before;
    }
    return true;
  }

  /** Starts on all writes to a space. */
  KeyWrites writes(Space space) {
    return new KeyWrites(indexes(space, Long.MAX_VALUE));
  }

  private List<WriteIndex> indexes(Space space, long upToHeight) {
    List<WriteIndex> indexes = new ArrayList<>();
    for (CommitGroup group : groups) {
      if (group.firstHeight() <= upToHeight && group.index(space).size() > 0) {
        indexes.add(group.index(space));
      }
    }
    return indexes;
  }

  /** Returns the place from which the newest groups are worth merging, or else their number. */
  private static int firstToMerge(List<CommitGroup> groups) {
    int first = groups.size();
    long newer = 0;
    for (int place = groups.size() - 1; place >= 0; place--) {
      long weight = groups.get(place).weight();
      if (newer + weight > MAX_MERGED_WEIGHT) {
        break;
      }
      if (groups.size() - place >= MIN_MERGED_GROUPS && MIN_MERGED_GROUPS / 2 * weight <= newer) {
        first = place;
      }
      newer += weight;
    }
    return first;
  }

  /** For each key, its last write up to a height. */
  private static final class LastWrites implements ChangeCursor {
    private final KeyWrites writes;
    private final long height;
    private byte @Nullable [] key;
    private int count;

    LastWrites(KeyWrites writes, long height) {
      this.writes = writes;
      this.height = height;
      advance();
    }

    @Override
    public byte @Nullable [] key() {
      return key;
    }

    @Override
    public boolean applies() {
      return count > 0;
    }

    @Override
    public byte @Nullable [] cell() {
      return writes.cellAfter(count - 1, null);
    }

    @Override
    public void advance() {
      key = writes.nextKey() ? writes.key() : null;
      count = writes.countUpTo(height);
    }
  }
}
