package dev.nomt4j.internal.maintenance;

import dev.nomt4j.CommitOutcomeUnknownException;
import dev.nomt4j.Head;
import dev.nomt4j.internal.block.OverlayStore;
import dev.nomt4j.internal.commit.Checkpointer;
import dev.nomt4j.internal.commit.Committer;
import dev.nomt4j.internal.commit.PageLock;
import dev.nomt4j.internal.commit.WriterLock;
import dev.nomt4j.internal.files.CommitPoint;
import dev.nomt4j.internal.files.StoreFiles;
import dev.nomt4j.internal.files.StoredTrees;
import dev.nomt4j.internal.log.RecordHeader;
import dev.nomt4j.internal.monitor.Health;
import dev.nomt4j.internal.read.KeyValueChecks;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Root;
import org.jspecify.annotations.Nullable;

/**
 * A load into pages that no checkpoint names until it is finished. It reserves the writer lock from
 * its start to its end.
 */
public final class Import {
  private final StoreFiles files;
  private final OverlayStore overlays;
  private final WriterLock writerLock;
  private final PageLock pageLock;
  private final Checkpointer checkpointer;
  private final Committer committer;
  private final Health health;
  private final StateLoader loader;

  /** Starts on a store that has no layers. The caller has the writer lock. */
  public Import(
      StoreFiles files,
      OverlayStore overlays,
      TreeCopier copier,
      WriterLock writerLock,
      PageLock pageLock,
      Checkpointer checkpointer,
      Committer committer,
      Health health) {
    this.files = files;
    this.overlays = overlays;
    this.writerLock = writerLock;
    this.pageLock = pageLock;
    this.checkpointer = checkpointer;
    this.committer = committer;
    this.health = health;
    long height = overlays.point().head().height();
    if (height != 0) {
      throw new IllegalStateException(
          "only a store of height 0 can import, and this one has height " + height);
    }
    pageLock.run(files.writer()::begin);
    loader = copier.newLoader(files.writer());
    writerLock.reserveFor(this, "an import");
  }

  /** Adds an entry whose key the caller has checked, and found to be above the last. */
  public void add(byte[] key, byte[] value) {
    byte[] cell = KeyValueChecks.cellOf(files.scheme(), Space.STATE, value, false);
    writerLock.changeAs(
        this,
        () -> {
          pageLock.run(() -> loader.add(key, cell));
          return this;
        });
  }

  /** Makes the entries the store's state. Whatever happens, the import has then ended. */
  public Head finish(long height, @Nullable Root expected) {
    return writerLock.changeAs(this, () -> end(height, expected));
  }

  /** Gives up, unless the import has already ended. */
  public void abandon() {
    writerLock.hold(
        () -> {
          if (writerLock.reservation() == this && !health.isClosed()) {
            writerLock.endReservation();
            if (health.isSound()) {
              pageLock.run(files.writer()::trim);
            }
          }
        });
  }

  private Head end(long height, @Nullable Root expected) {
    writerLock.endReservation();
    StateLoader.Loaded loaded = pageLock.call(loader::finish);
    Head head = new Head(height, loaded.root());
    String problem = problem(head, expected);
    if (problem != null) {
      pageLock.run(files.writer()::trim);
      throw new IllegalArgumentException(problem);
    }
    try {
      pageLock.run(() -> install(loaded, head));
    } catch (RuntimeException e) {
      throw new CommitOutcomeUnknownException(height, e);
    }
    committer.announce(head);
    return head;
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
    StoredTrees before = overlays.head().base();
    long keyCount = loaded.keyCount();
    checkpointer.installAsHead(
        StoredTrees.roots(loaded.with(before.aux().root()), before.archiveRoot()),
        new CommitPoint(head, keyCount, head.height(), RecordHeader.NONE, committer.logEnd()));
  }
}
