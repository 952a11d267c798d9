package dev.nomt4j.internal.archive;

import dev.nomt4j.overlay.internal.layer.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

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

  /** Returns the commits from one place up to, but without, another. There must be some. */
  CommitGroup slice(int from, int to) {
    if (to - from == commits.length) {
      return this;
    }
    TailCommit[] kept = Arrays.copyOfRange(commits, from, to);
    return new CommitGroup(
        kept,
        indexes.stream().map(index -> index.keepOnly(from, kept)).toList(),
        Stream.of(kept).mapToLong(TailCommit::sizeBytes).sum());
  }

  /** Counts the commits that pass a test. They must all come before those that fail it. */
  int countWhile(Predicate<TailCommit> test) {
    int low = 0;
    for (int high = commits.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (test.test(commits[middle])) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  int commitCount() {
    return commits.length;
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
    return commits[countWhile(commit -> commit.height() < height)];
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
