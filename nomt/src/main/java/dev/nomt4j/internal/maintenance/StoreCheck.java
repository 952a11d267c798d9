package dev.nomt4j.internal.maintenance;

import dev.nomt4j.CheckReport;
import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.allocator.internal.io.Directory;
import dev.nomt4j.allocator.internal.io.StoreFile;
import dev.nomt4j.allocator.internal.io.Volume;
import dev.nomt4j.allocator.internal.page.FileHeader;
import dev.nomt4j.allocator.internal.page.PageStore;
import dev.nomt4j.allocator.internal.page.PageTally;
import dev.nomt4j.beatree.internal.TreeCheck;
import dev.nomt4j.beatree.internal.TreeRoot;
import dev.nomt4j.internal.archive.Archive;
import dev.nomt4j.internal.block.OverlayStore;
import dev.nomt4j.internal.files.DirectoryLayout;
import dev.nomt4j.internal.files.StoreFiles;
import dev.nomt4j.internal.log.LogReader;
import dev.nomt4j.internal.read.KeyValueChecks;
import dev.nomt4j.internal.read.MergedCursor;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.update.TrieUpdater;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.agrona.collections.MutableBoolean;

/** Reads everything that one head depends on. Each part stops at its first problem. */
public final class StoreCheck {
  private final StoreFiles files;
  private final TrieUpdater updater;
  private final PageStore pages;
  private final StateView view;
  private final Set<String> problems = new LinkedHashSet<>();
  private final PageTally reached;
  private long stateKeys;
  private long auxKeys;
  private long triePages;
  private long logRecords;

  private StoreCheck(StoreFiles files, TrieUpdater updater, StateView view) {
    this.files = files;
    this.updater = updater;
    this.pages = files.pages();
    this.view = view;
    reached = new PageTally(pages);
  }

  public static CheckReport run(StoreFiles files, OverlayStore overlays) {
    try (LogReader log = files.segments().reader();
        StateView view = overlays.viewOfHead()) {
      return new StoreCheck(files, overlays.updater(), view).checkAll(log);
    }
  }

  private CheckReport checkAll(LogReader log) {
    attempt(files.meta()::check);
    attempt(this::checkNames);
    boolean whole = true;
    for (TreeRoot root : view.trees().roots()) {
      whole &= attempt(() -> new TreeCheck(pages, reached).check(root));
    }
    if (whole) {
      attempt(() -> reached.compareWith(view.trees().version()));
    }
    attempt(this::checkState);
    attempt(() -> auxKeys = count(Space.AUX));
    attempt(() -> logRecords = log.verify(view.trees().point().logEnd()));
    Archive archive = view.trees().archive();
    if (archive != null && whole) {
      checkArchive(archive, log);
    }
    return new CheckReportRecord(
        view.head(), stateKeys, auxKeys, reached.pageCount(), logRecords, List.copyOf(problems));
  }

  /** Compares the archive with the log, and recomputes the root of its oldest height. */
  private void checkArchive(Archive archive, LogReader log) {
    long oldest = view.trees().point().oldest(files.history());
    attempt(() -> archive.tree().checkLists(oldest, archive.checkpointHeight()));
    ArchiveCheck heights = new ArchiveCheck(files.scheme(), view, archive);
    if (oldest < view.head().height() && archive.covers(oldest)) {
      attempt(() -> heights.compareWithLog(log, oldest));
      attempt(
          () -> {
            try (StateView past = heights.viewAt(oldest)) {
              StoreCheck ofOldest = new StoreCheck(files, updater, past);
              ofOldest.attempt(ofOldest::checkRoot);
              ofOldest.problems.forEach(found -> problems.add(found + ", at height " + oldest));
            }
          });
    }
  }

  /** An open file can still be read once it has been deleted, or another has taken its name. */
  private void checkNames() {
    Directory directory = files.directory();
    UUID storeId = files.meta().storeId();
    try (StoreFile meta = directory.open(DirectoryLayout.META, Volume.Mode.READ);
        StoreFile pageFile = directory.open(DirectoryLayout.PAGES, Volume.Mode.READ)) {
      FileHeader.check(meta, FileHeader.Kind.META, storeId);
      FileHeader.check(pageFile, FileHeader.Kind.PAGES, storeId);
    }
  }

  private void checkState() {
    boolean pagesAgree = checkRoot();
    if (stateKeys != view.top().keyCount()) {
      throw damaged(Space.STATE, "there are " + stateKeys + " keys, not " + view.top().keyCount());
    }
    if (pagesAgree && !view.derivesTrie() && count(Space.TRIE) != triePages) {
      throw damaged(Space.TRIE, "there are trie pages that no key needs");
    }
  }

  /** Recomputes the root from the values, and tells whether each trie page agrees with them. */
  private boolean checkRoot() {
    MutableBoolean comparing = new MutableBoolean(true);
    TrieBuilder trie =
        new TrieBuilder(
            updater,
            expected -> comparing.set(comparing.get() && attempt(() -> comparePages(expected))));
    for (MergedCursor cursor = view.cursor(Space.STATE); cursor.next(); stateKeys++) {
      byte[] key = cursor.key();
      byte[] cell = cursor.cell();
      byte[] value = StateView.valueOf(Space.STATE, cell);
      if (!Arrays.equals(cell, KeyValueChecks.cellOf(files.scheme(), Space.STATE, value, false))) {
        throw damaged(Space.STATE, "the value of key " + hex(key) + " does not match its hash");
      }
      trie.add(key, cell);
    }
    Root root = trie.finish();
    if (!root.equals(view.head().root())) {
      throw damaged(Space.STATE, TreeCopier.wrongRoot(view, root));
    }
    return comparing.get();
  }

  private void comparePages(Changes expected) {
    for (int i = 0; i < expected.size(); i++, triePages++) {
      byte[] key = expected.key(i);
      byte[] page = view.get(Space.TRIE, key, view.hash(key));
      int from = expected.cellOffset(i);
      int to = from + expected.cellLength(i);
      if (page == null || !Arrays.equals(page, 0, page.length, expected.bytes(), from, to)) {
        throw damaged(Space.TRIE, "trie page " + hex(key) + " does not follow from the values");
      }
    }
  }

  private long count(Space space) {
    long count = 0;
    for (MergedCursor cursor = view.cursor(space); cursor.next(); ) {
      count++;
    }
    return count;
  }

  private boolean attempt(Runnable part) {
    try {
      part.run();
      return true;
    } catch (StoreDamagedException e) {
      problems.add(String.valueOf(e.getMessage()));
      return false;
    }
  }

  private StoreDamagedException damaged(Space space, String problem) {
    return pages.damaged(view.trees().tree(space).root().ref(), problem);
  }

  private static String hex(byte[] key) {
    return "0x" + HexFormat.of().formatHex(key);
  }
}
