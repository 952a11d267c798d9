package dev.nomt4j;

import dev.nomt4j.internal.files.Settings;
import dev.nomt4j.trie.Scheme;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How to open a store. Immutable: each method returns a changed copy. Bad values are refused. */
public final class Options {
  private static final long MIN_BUDGET_BYTES = 1 << 20;
  private static final long DEFAULT_BUDGET_BYTES = 256 << 20;

  private @Nullable Scheme scheme;
  private @Nullable Integer history;
  private long memoryBudgetBytes =
      Math.max(
          MIN_BUDGET_BYTES, Math.min(DEFAULT_BUDGET_BYTES, Runtime.getRuntime().maxMemory() / 4));
  private @Nullable Boolean archive;
  private boolean directIo;
  private boolean readOnly;
  private boolean createIfMissing = true;
  private boolean syncCommits = true;
  private boolean spill;

  private Options() {}

  /** Returns the options that each method below names as its default. */
  public static Options defaults() {
    return new Options();
  }

  /**
   * Sets the scheme of a new store, and insists on it in an existing one. By default a new store
   * uses {@link Scheme#BLAKE3}, and an existing one may have any.
   */
  public Options scheme(Scheme value) {
    Options copy = copy();
    copy.scheme = Objects.requireNonNull(value, "scheme");
    return copy;
  }

  /**
   * Sets how many commits can be read or undone; 0 keeps none. The store remembers it. By default a
   * new store keeps 128. This takes the place of an earlier {@link #archive} in these options. A
   * store that is an archive refuses to open with it, unless {@link #dropArchive} is set too.
   */
  public Options history(int commits) {
    if (commits < 0) {
      throw new IllegalArgumentException("the history cannot be " + commits + " commits");
    }
    Options copy = copy();
    copy.history = commits;
    copy.archive = Boolean.TRUE.equals(archive) ? null : archive;
    return copy;
  }

  /**
   * Makes the store an archive, in place of a {@linkplain #history window}: it keeps every height
   * until that is {@linkplain Nomt#prune pruned}, and opens any of them at the same cost. The store
   * remembers it. An existing store becomes one from its oldest height on, while it is opened for
   * writing, which takes about as long as its window took to commit.
   */
  public Options archive() {
    Options copy = copy();
    copy.history = Settings.UNLIMITED_HISTORY;
    copy.archive = true;
    return copy;
  }

  /**
   * Makes an archive a store with a window again, while it is opened for writing, which copies the
   * state once. With a {@link #history}, the heights outside that are lost. Without one the window
   * has no limit, and {@link #archive} can build the archive again from it. Any other store stays
   * as it is.
   */
  public Options dropArchive() {
    Options copy = copy();
    copy.history = Boolean.TRUE.equals(archive) ? null : history;
    copy.archive = false;
    return copy;
  }

  /**
   * Sets how much heap the caches and the committed overlays take: at least 1 MiB, and at most the
   * JVM's limit. Open sessions and uncommitted overlays come on top. The default is 256 MiB, or a
   * quarter of the JVM's limit if that is less.
   */
  public Options memoryBudget(long bytes) {
    long heapBytes = Runtime.getRuntime().maxMemory();
    if (bytes < MIN_BUDGET_BYTES || bytes > heapBytes) {
      throw new IllegalArgumentException(
          "the memory budget must be from %d bytes to the JVM's heap limit of %d, not %d"
              .formatted(MIN_BUDGET_BYTES, heapBytes, bytes));
    }
    Options copy = copy();
    copy.memoryBudgetBytes = bytes;
    return copy;
  }

  /** Sets whether pages bypass the operating system's cache. By default they do not. */
  public Options directIo(boolean value) {
    Options copy = copy();
    copy.directIo = value;
    return copy;
  }

  /**
   * Sets whether the store is opened without writing anything, even to recover. Read-only openers
   * admit each other, and exclude a writer. The default is false.
   */
  public Options readOnly(boolean value) {
    Options copy = copy();
    copy.readOnly = value;
    return copy;
  }

  /** Sets whether a missing or empty directory becomes a new store. By default it does. */
  public Options createIfMissing(boolean value) {
    Options copy = copy();
    copy.createIfMissing = value;
    return copy;
  }

  /**
   * Sets whether a commit waits until it is durable, as it does by default. If not, a crash of the
   * machine may lose the last whole commits, back to the last {@link Nomt#sync} at most.
   */
  public Options syncCommits(boolean value) {
    Options copy = copy();
    copy.syncCommits = value;
    return copy;
  }

  /**
   * Sets whether the values of a large session spill to files, so that it may outgrow the heap.
   * That needs Chronicle Map and its JVM flags; opening says what is missing. The default is false.
   */
  public Options spill(boolean value) {
    Options copy = copy();
    copy.spill = value;
    return copy;
  }

  Settings settings() {
    if (readOnly && spill) {
      throw new IllegalArgumentException("a read-only store writes nothing, so it cannot spill");
    }
    return new Settings(
        scheme,
        history,
        archive,
        memoryBudgetBytes,
        directIo,
        readOnly,
        createIfMissing,
        syncCommits,
        spill);
  }

  private Options copy() {
    Options copy = new Options();
    copy.scheme = scheme;
    copy.history = history;
    copy.archive = archive;
    copy.memoryBudgetBytes = memoryBudgetBytes;
    copy.directIo = directIo;
    copy.readOnly = readOnly;
    copy.createIfMissing = createIfMissing;
    copy.syncCommits = syncCommits;
    copy.spill = spill;
    return copy;
  }
}
