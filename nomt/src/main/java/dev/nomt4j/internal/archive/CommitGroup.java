package dev.nomt4j.internal.archive;

import dev.nomt4j.overlay.internal.layer.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Some commits in a row, with an index of their writes to each space. It never changes. */
final class CommitGroup {
  /** What a commit takes beyond its changes. */
  private static final int COMMIT_BYTES = 1024;

  private final TailCommit[] commits;
  private final List<WriteIndex> indexes;
  private final long commitBytes;

  private CommitGroup(TailCommit[] commits, List<WriteIndex> indexes, long commitBytes) {
    this.commits = commits;
    this.indexes = indexes;
    this.commitBytes = commitBytes;
  }

  static CommitGroup of(TailCommit commit) {
    List<WriteIndex> indexes = new ArrayList<>();
    for (Space space : Space.ALL) {
      indexes.add(WriteIndex.of(space, commit));
    }
    return new CommitGroup(new TailCommit[] {commit}, indexes, commit.sizeBytes());
  }

  /** Joins groups, oldest first. */
  static CommitGroup merge(List<CommitGroup> groups) {
    TailCommit[] commits =
        groups.stream().flatMap(group -> group.commits().stream()).toArray(TailCommit[]::new);
    List<WriteIndex> indexes = new ArrayList<>();
    for (Space space : Space.ALL) {
      indexes.add(
          WriteIndex.merge(groups.stream().map(group -> group.index(space)).toList(), commits));
    }
    return new CommitGroup(
        commits, indexes, groups.stream().mapToLong(group -> group.commitBytes).sum());
  }

  /** Returns only some commits, which must follow each other, or null if there are none. */
  @Nullable CommitGroup keepOnly(Predicate<TailCommit> wanted) {
    int first = 0;
    while (first < commits.length && !wanted.test(commits[first])) {
      first++;
    }
    TailCommit[] kept = Stream.of(commits).filter(wanted).toArray(TailCommit[]::new);
    if (kept.length == 0 || kept.length == commits.length) {
      return kept.length == 0 ? null : this;
    }
    int skipped = first;
    return new CommitGroup(
        kept,
        indexes.stream().map(index -> index.keepOnly(skipped, kept)).toList(),
        Stream.of(kept).mapToLong(TailCommit::sizeBytes).sum());
  }

  List<TailCommit> commits() {
    return Arrays.asList(commits);
  }

  long firstHeight() {
    return commits[0].height();
  }

  long lastHeight() {
    return commits[commits.length - 1].height();
  }

  /** Returns the oldest of those that are not below a height. There must be one. */
  TailCommit firstFrom(long height) {
    int low = 0;
    for (int high = commits.length - 1; low < high; ) {
      int middle = (low + high) >>> 1;
      if (commits[middle].height() < height) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return commits[low];
  }

  WriteIndex index(Space space) {
    return indexes.get(space.index());
  }

  /** Returns what merging it costs: its commits and their writes. */
  long weight() {
    return commits.length + writeCount();
  }

  long sizeBytes() {
    return commitBytes
        + (long) COMMIT_BYTES * commits.length
        + WriteIndex.BYTES_PER_WRITE * writeCount();
  }

  private long writeCount() {
    long count = 0;
    for (WriteIndex index : indexes) {
      count += index.size();
    }
    return count;
  }
}
