package dev.nomt4j.internal.files;

import dev.nomt4j.allocator.internal.page.FileHeader;
import dev.nomt4j.allocator.internal.page.PageStore;
import dev.nomt4j.allocator.internal.page.PageVersion;
import dev.nomt4j.allocator.internal.page.Placement;
import dev.nomt4j.beatree.internal.Tree;
import dev.nomt4j.beatree.internal.TreeRoot;
import dev.nomt4j.internal.archive.Archive;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The three trees as of the last checkpoint, and the point of the newest commit. One volatile write
 * publishes them with the layers, so a reader sees a matching set.
 *
 * @param archive null unless the store is one. Its tail goes on to the newest commit
 */
public record StoredTrees(
    PageVersion version,
    Tree state,
    Tree aux,
    Tree trie,
    @Nullable Archive archive,
    CommitPoint point) {
  /** Takes the root of each space, and after those the archive's if there is one. */
  public static StoredTrees of(
      PageStore store, PageVersion version, List<TreeRoot> roots, CommitPoint point) {
    return new StoredTrees(
        version,
        new Tree(store, roots.get(Space.STATE.index())),
        new Tree(store, roots.get(Space.AUX.index())),
        new Tree(store, roots.get(Space.TRIE.index())),
        roots.size() > Space.ALL.size()
            ? Archive.of(store, roots.get(Space.ALL.size()), point.head().height())
            : null,
        point);
  }

  /** Returns the roots of the spaces among some, followed by an archive's unless that is null. */
  public static List<TreeRoot> roots(List<TreeRoot> ofSpaces, @Nullable TreeRoot archive) {
    List<TreeRoot> roots = new ArrayList<>(ofSpaces.subList(0, Space.ALL.size()));
    if (archive != null) {
      roots.add(archive);
    }
    return roots;
  }

  /**
   * Says where a tree's leaves go. Most of the trie's are replaced by every checkpoint, and most
   * others are not.
   */
  public static Placement placement(Space space) {
    return space == Space.TRIE ? Placement.RUNS : Placement.HOLES;
  }

  public Tree tree(Space space) {
    return space == Space.STATE ? state : space == Space.AUX ? aux : trie;
  }

  public List<TreeRoot> roots() {
    return roots(List.of(state.root(), aux.root(), trie.root()), archiveRoot());
  }

  public @Nullable TreeRoot archiveRoot() {
    return archive == null ? null : archive.tree().root();
  }

  /** Returns the lowest format version that a reader of these trees must know. */
  public int formatVersion() {
    return Math.max(
        version.formatVersion(),
        archive == null ? FileHeader.FIRST_VERSION : FileHeader.ARCHIVE_VERSION);
  }

  /** Returns the memory that the archive's tail takes. */
  public long tailBytes() {
    return archive == null ? 0 : archive.tail().sizeBytes();
  }

  public StoredTrees withPoint(CommitPoint next) {
    return new StoredTrees(version, state, aux, trie, archive, next);
  }

  public StoredTrees withArchive(Archive next) {
    return new StoredTrees(version, state, aux, trie, next, point);
  }

  /** Returns these trees, fresh from a checkpoint, with the commits that the head has had since. */
  public StoredTrees followedBy(StoredTrees head) {
    Archive whole =
        archive == null || head.archive == null
            ? archive
            : archive.withTailOf(head.archive, point.logEnd());
    return new StoredTrees(version, state, aux, trie, whole, head.point);
  }
}
