package dev.nomt4j.internal;

import dev.nomt4j.CommitListener;
import dev.nomt4j.CommitOutcomeUnknownException;
import dev.nomt4j.Head;
import dev.nomt4j.allocator.internal.page.PageVersion;
import dev.nomt4j.allocator.internal.page.PageWriter;
import dev.nomt4j.internal.block.History;
import dev.nomt4j.internal.block.Parts;
import dev.nomt4j.internal.commit.Checkpointer;
import dev.nomt4j.internal.commit.Committer;
import dev.nomt4j.internal.commit.WriterLock;
import dev.nomt4j.internal.files.CommitPoint;
import dev.nomt4j.internal.files.StoredTrees;
import dev.nomt4j.internal.log.LogWriter;
import dev.nomt4j.internal.log.RecordHeader;
import dev.nomt4j.internal.maintenance.Compaction;
import dev.nomt4j.internal.maintenance.StateLoader;
import dev.nomt4j.internal.read.KeyValueChecks;
import dev.nomt4j.overlay.internal.frozen.FrozenOverlay;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Root;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Everything that changes a store's files, one operation at a time. Readers never come here. */
public final class Writer {
  private final Parts parts;
  private final WriterLock writerLock;
  private final LogWriter log;
  private final Checkpointer checkpointer;
  private final Committer committer;
  private final boolean syncCommits;
  private @Nullable Import importing;

  Writer(
      Parts parts,
      WriterLock writerLock,
      LogWriter log,
      List<CommitListener> listeners,
      boolean syncCommits) {
    this.parts = parts;
    this.writerLock = writerLock;

    this.log = log;
    this.syncCommits = syncCommits;
    checkpointer = new Checkpointer(parts, log);
    committer = new Committer(parts, log, checkpointer, listeners);
  }

  public Head commit(FrozenOverlay frozen) {
    return exclusively(null, () -> committer.commit(frozen, syncCommits));
  }

  /** Commits an overlay that no caller has a handle on, and so must not be left frozen. */
  public Head commitOrDrop(FrozenOverlay frozen) {
    try {
      return commit(frozen);
    } catch (RuntimeException e) {
      parts.overlays().overlayTree.drop(frozen);
      throw e;
    }
  }

  public Head rollback(int commits) {
    if (commits < 0) {
      throw new IllegalArgumentException("cannot roll back " + commits + " commits");
    }
    return exclusively(
        null,
        () -> {
          Head head = parts.overlays().point().head();
          return commits == 0
              ? head
              : committer.rollback(new History(parts), head.height() - commits);
        });
  }

  public void sync() {
    parts.health().ensureWritable();
    try {
      log.sync();
    } catch (RuntimeException e) {
      parts.health().ensureOpen();
      parts.health().fail(e);
      throw e;
    }
  }

  public void checkpoint() {
    exclusively(null, this::settled);
  }

  public Head compact() {
    return exclusively(
        null,
        () -> {
          checkpointer.checkpoint();
          return maintain(new Compaction(parts, log, checkpointer)::compact);
        });
  }

  public Head rebuildTrie() {
    return exclusively(null, () -> maintain(new Compaction(parts, log, checkpointer)::rebuild));
  }

  public Import beginImport() {
    return exclusively(
        null,
        () -> {
          long height = settled().height();
          if (height != 0) {
            throw new IllegalStateException(
                "only a store of height 0 can import, and this one has height " + height);
          }
          synchronized (checkpointer) {
            parts.files().writer().begin();
          }
          importing = new Import();
          return importing;
        });
  }

  /**
   * Seals the log with a last checkpoint. The caller has the writer lock and has closed the store.
   */
  void close() {
    synchronized (checkpointer) {
      if (!parts.health().isQuiet()) {
        checkpointer.checkpoint();
        if (importing != null) {
          parts.files().writer().trim();
        }
      }
    }
  }

  private Head settled() {
    checkpointer.checkpoint();
    return parts.overlays().point().head();
  }

  private Head maintain(Runnable work) {
    writePages(work);
    return parts.overlays().point().head();
  }

  private void writePages(Runnable work) {
    synchronized (checkpointer) {
      parts.health().ensureSound(); // A checkpoint may have failed while this thread waited.
      try {
        work.run();
      } catch (RuntimeException | Error e) {
        parts.health().fail(e);
        throw e;
      }
    }
  }

  private <T> T exclusively(@Nullable Import expected, Supplier<T> operation) {
    writerLock.begin("change the store");
    try {
      parts.health().ensureWritable();
      if (importing != expected) {
        throw new IllegalStateException(
            expected == null ? "an import is under way" : "the import has ended");
      }
      return operation.get();
    } finally {
      writerLock.end();
    }
  }

  /** A load into pages that no checkpoint names until it is finished. */
  public final class Import {
    private final PageWriter pages = parts.files().writer();
    private final StateLoader loader = new StateLoader(parts, pages);

    private Import() {}

    /** Adds an entry whose key the caller has checked, and found to be above the last. */
    public void add(byte[] key, byte[] value) {
      byte[] cell = KeyValueChecks.cellOf(parts.scheme(), Space.STATE, value, false);
      exclusively(
          this,
          () -> {
            writePages(() -> loader.add(key, cell));
            return this;
          });
    }

    /** Makes the entries the store's state. Whatever happens, the import has then ended. */
    public Head finish(long height, @Nullable Root expected) {
      return exclusively(
          this,
          () -> {
            importing = null;
            StateLoader.Loaded[] result = new StateLoader.Loaded[1];
            writePages(() -> result[0] = loader.finish());
            Head head = new Head(height, result[0].root());
            String problem = problem(head, expected);
            if (problem != null) {
              writePages(pages::trim);
              throw new IllegalArgumentException(problem);
            }
            try {
              writePages(() -> install(result[0], head));
            } catch (RuntimeException e) {
              throw new CommitOutcomeUnknownException(height, e);
            }
            committer.announce(head);
            return head;
          });
    }

    /** Gives up, unless the import has already ended. */
    public void abandon() {
      writerLock.hold(
          () -> {
            if (importing == this && !parts.health().isClosed()) {
              importing = null;
              if (parts.health().isSound()) {
                writePages(pages::trim);
              }
            }
          });
    }

    private static @Nullable String problem(Head head, @Nullable Root expected) {
      if (expected != null && !expected.equals(head.root())) {
        return "the imported state has the root " + head.root() + ", not " + expected;
      }
      return head.height() == 0 && !head.root().equals(Root.EMPTY)
          ? "a state with keys cannot have height 0"
          : null;
    }

    private void install(StateLoader.Loaded loaded, Head head) {
      PageVersion old = pages.latest();
      StoredTrees before = parts.overlays().overlayTree.head().base();
      CommitPoint point =
          new CommitPoint(head, loaded.keyCount(), head.height(), RecordHeader.NONE, log.end());
      StoredTrees trees = checkpointer.makeDurable(loaded.with(before.aux().root()), point);
      parts.overlays().overlayTree.restart(trees, head.height(), loaded.keyCount(), head.root());
      old.release();
    }
  }
}
