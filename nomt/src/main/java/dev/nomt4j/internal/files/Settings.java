package dev.nomt4j.internal.files;

import dev.nomt4j.trie.Scheme;
import org.jspecify.annotations.Nullable;

/**
 * The caller's options. A null scheme, history or archive stands for the store's own, or the
 * default. An archive has a history of {@link #UNLIMITED_HISTORY}.
 */
public record Settings(
    @Nullable Scheme scheme,
    @Nullable Integer history,
    @Nullable Boolean archive,
    long memoryBudgetBytes,
    boolean directIo,
    boolean readOnly,
    boolean createIfMissing,
    boolean syncCommits,
    boolean spill) {
  public static final int DEFAULT_HISTORY = 128;
  public static final int UNLIMITED_HISTORY = Integer.MAX_VALUE;

  /** Tells whether a store is to be an archive, given whether it is one. */
  public boolean wantsArchive(boolean isArchive) {
    return archive == null ? isArchive : archive;
  }
}
