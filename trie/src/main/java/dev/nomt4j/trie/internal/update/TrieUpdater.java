package dev.nomt4j.trie.internal.update;

import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.hash.HashWords;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.page.PackedNode;
import dev.nomt4j.trie.internal.page.ParallelTasks;
import dev.nomt4j.trie.internal.page.RowCache;
import dev.nomt4j.trie.internal.page.SubtreeHash;
import dev.nomt4j.trie.internal.page.TriePage;
import dev.nomt4j.trie.internal.page.TriePageWalk;
import dev.nomt4j.trie.internal.page.TriePageWrites;
import dev.nomt4j.trie.internal.page.TrieSource;
import dev.nomt4j.trie.internal.prove.Prover;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;

/**
 * Computes the root and the {@linkplain TriePage pages} that follow from a batch of changes.
 * Thread-safe.
 *
 * <p>A batch is cut along the top pages into tasks that fit a core's cache, and into enough of them
 * for all threads. Any thread may take a task; the caller's thread then finishes the top.
 */
public final class TrieUpdater {
  public static final int DEFAULT_THRESHOLD = 128;

  private static final int TASK_KEYS = 512;

  /** A smaller task has too few hashes side by side for the kernels, and is not worth a thread. */
  private static final int MIN_TASK_KEYS = 96;

  private static final long MAX_POOLED_BYTES = 4 << 20;

  private final Scheme scheme;
  private final int threshold;
  private final RowCache cache;
  private final Executor helpers;
  private final int parallelism;
  private final int taskKeys;
  private final BlockingQueue<UpdateWorkspace> pool;

  /** The new root, and the pages to put and delete. */
  public record Result(Root root, Changes pages) {}

  /**
   * Makes an updater for a trie whose subtrees have pages above {@code threshold} keys. It uses up
   * to {@code parallelism} threads, the caller's included.
   */
  public TrieUpdater(
      Scheme scheme, int threshold, RowCache cache, Executor helpers, int parallelism) {
    this(scheme, threshold, cache, helpers, parallelism, TASK_KEYS);
  }

  public TrieUpdater(
      Scheme scheme,
      int threshold,
      RowCache cache,
      Executor helpers,
      int parallelism,
      int taskKeys) {
    if (threshold < TriePage.MIN_THRESHOLD || threshold > TriePage.MAX_THRESHOLD) {
      throw new IllegalArgumentException("the threshold must be from 4 to 254, not " + threshold);
    }
    if (parallelism < 1) {
      throw new IllegalArgumentException("the parallelism must be positive, not " + parallelism);
    }
    this.scheme = scheme;
    this.threshold = threshold;
    this.cache = cache;
    this.helpers = helpers;
    this.parallelism = parallelism;
    this.taskKeys = taskKeys;
    this.pool = new ArrayBlockingQueue<>(parallelism + 1);
  }

  /**
   * Applies changes to a state. Each changed key that had a value is passed to {@code priors}, on
   * any thread, with its index and its old cell.
   *
   * @throws IllegalStateException if the source's pages and leaves disagree
   */
  public Result update(Changes changes, TrieSource before, TrieSource.CellSink priors) {
    if (changes.size() == 0) {
      return new Result(SubtreeHash.of(scheme, before, new byte[0], 0), Changes.EMPTY);
    }
    UpdateWorkspace top = borrow(changes);
    top.walk.addTop(0, 0, changes.size());
    Result result;
    int keysPerTask = keysPerTask(changes.size());
    if (changes.size() <= keysPerTask) {
      int root = top.update(1, before, priors)[0];
      result = new Result(top.plan.root(root), top.writes.finish(top.plan));
    } else {
      result = new SplitUpdate(top, changes, before, priors).run(keysPerTask);
    }
    release(top);
    return result;
  }

  public Scheme scheme() {
    return scheme;
  }

  /** Returns an updater that neither trusts nor disturbs the cache, to recompute a whole trie. */
  public TrieUpdater uncached() {
    return new TrieUpdater(scheme, threshold, RowCache.NONE, helpers, parallelism, taskKeys);
  }

  /** Returns a prover on the same threads. It gets long values by their keys from a function. */
  public Prover prover(TrieSource source, UnaryOperator<byte[]> values) {
    return new Prover(scheme, cache, source, values, helpers, parallelism, taskKeys);
  }

  /** Gives each thread a share of a small batch, with some slack, since subtrees are not cut. */
  private int keysPerTask(int changeCount) {
    int share = changeCount / parallelism;
    return Math.min(taskKeys, Math.max(MIN_TASK_KEYS, share + share / 8));
  }

  private UpdateWorkspace borrow(Changes changes) {
    UpdateWorkspace workspace = pool.poll();
    if (workspace == null) {
      workspace = new UpdateWorkspace(scheme, threshold, cache);
    }
    workspace.reset(changes);
    return workspace;
  }

  private void release(UpdateWorkspace workspace) {
    if (workspace.plan.capacityBytes() + workspace.walk.capacityBytes() <= MAX_POOLED_BYTES) {
      workspace.reset(Changes.EMPTY);
      pool.offer(workspace);
    }
  }

  /** An update in tasks, each a run of the top walk's frontiers. */
  private final class SplitUpdate {
    private final UpdateWorkspace top;
    private final TriePageWalk walk;
    private final Changes changes;
    private final TrieSource before;
    private final TrieSource.CellSink priors;

    private final List<Task> tasks = new ArrayList<>();
    private int[] frontiers = new int[64];
    private int frontierCount;

    // What the tasks find, for each frontier.
    private byte[] counts = {};
    private byte[] hashes = {};
    private int frontiersTaken;

    SplitUpdate(
        UpdateWorkspace top, Changes changes, TrieSource before, TrieSource.CellSink priors) {
      this.top = top;
      this.walk = top.walk;
      this.changes = changes;
      this.before = before;
      this.priors = priors;
    }

    Result run(int keysPerTask) {
      IntPredicate large = subtree -> walk.to(subtree) - walk.from(subtree) > keysPerTask;
      walk.descend(before, large, large);
      walk.forEachFrontier(0, subtree -> assign(subtree, keysPerTask));
      counts = new byte[frontierCount];
      hashes = new byte[frontierCount * HashWords.BYTES];
      ParallelTasks.run(tasks.size(), index -> perform(tasks.get(index)), helpers, parallelism);
      int root = walk.ascend(0, subtree -> takeFrontier());
      top.plan.run();
      List<Changes> below = tasks.stream().map(task -> task.pages).toList();
      return new Result(
          top.plan.root(root), TriePageWrites.merge(top.writes.finish(top.plan), below));
    }

    private void assign(int subtree, int keysPerTask) {
      if (tasks.isEmpty() || !fits(tasks.get(tasks.size() - 1), subtree, keysPerTask)) {
        tasks.add(new Task(frontierCount));
      }
      tasks.get(tasks.size() - 1).frontierCount++;
      if (frontierCount == frontiers.length) {
        frontiers = Arrays.copyOf(frontiers, 2 * frontierCount);
      }
      frontiers[frontierCount++] = subtree;
    }

    private boolean fits(Task task, int subtree, int keysPerTask) {
      int first = frontiers[task.firstFrontier];
      return walk.level(subtree) == walk.level(first)
          && walk.to(subtree) - walk.from(first) <= keysPerTask;
    }

    private void perform(Task task) {
      UpdateWorkspace own = borrow(changes);
      for (int i = 0; i < task.frontierCount; i++) {
        int subtree = frontiers[task.firstFrontier + i];
        int old = own.plan.known(top.plan, walk.oldNode(subtree));
        own.walk.add(walk.level(subtree), walk.from(subtree), walk.to(subtree), old);
      }
      int[] nodes = own.update(task.frontierCount, before, priors);
      for (int i = 0; i < task.frontierCount; i++) {
        counts[task.firstFrontier + i] = (byte) PackedNode.count(nodes[i]);
        own.plan.copyHash(nodes[i], hashes, (task.firstFrontier + i) * HashWords.BYTES);
      }
      task.pages = own.writes.finish(own.plan);
      release(own);
    }

    private int takeFrontier() {
      int frontier = frontiersTaken++;
      int count = counts[frontier] & 0xFF;
      return count == 0
          ? PackedNode.EMPTY
          : top.plan.known(count, hashes, frontier * HashWords.BYTES);
    }
  }

  private static final class Task {
    final int firstFrontier;
    int frontierCount;
    Changes pages = Changes.EMPTY;

    Task(int firstFrontier) {
      this.firstFrontier = firstFrontier;
    }
  }
}
