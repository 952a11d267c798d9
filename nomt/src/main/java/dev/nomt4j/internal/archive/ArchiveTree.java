package dev.nomt4j.internal.archive;

import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.allocator.internal.page.PageStore;
import dev.nomt4j.beatree.internal.Cursor;
import dev.nomt4j.beatree.internal.PointLookup;
import dev.nomt4j.beatree.internal.Tree;
import dev.nomt4j.beatree.internal.TreeRoot;
import dev.nomt4j.internal.log.ChangeCursor;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Reads one version of the archive's tree, on any number of threads. The caller must retain its
 * pages, and ask only about heights that have not been pruned.
 */
public final class ArchiveTree {
  private final PageStore pages;
  private final Tree tree;
  private final Function<String, StoreDamagedException> damage = this::damaged;

  ArchiveTree(PageStore pages, TreeRoot root) {
    this.pages = pages;
    tree = new Tree(pages, root);
  }

  public TreeRoot root() {
    return tree.root();
  }

  /** Returns the cell that a key had at a height, given that of the same checkpoint. */
  byte @Nullable [] cellAt(
      Space space, byte[] key, long height, Supplier<byte @Nullable []> newest) {
    PriorList open = openList(space, key);
    PriorList change = open == null ? null : firstAbove(open, key, height);
    return change == null ? newest.get() : change.prior();
  }

  /** Starts on the changes that take a range from the checkpoint back to a height. */
  ChangeCursor changesTo(
      long height, Space space, byte[] low, byte @Nullable [] high, boolean reverse) {
    byte[] from = ArchiveKeys.open(space, low);
    byte[] to = high == null ? ArchiveKeys.afterOpen(space) : ArchiveKeys.open(space, high);
    return new Priors(space, height, cursor(from, to, reverse));
  }

  /**
   * Passes on a key's changes from a height down to, but without, another, while it is asked to.
   */
  void walkBack(Space space, byte[] key, long from, long oldest, Tree newest, KeyChangeSink sink) {
    PriorList open = openList(space, key);
    if (open == null) {
      return;
    }
    byte[] cell = cellAt(space, key, from, () -> get(newest, key));
    PriorList list = from < open.since() ? closedFrom(space, key, from + 1) : open;
    while (true) {
      LongArrayList heights = new LongArrayList();
      List<byte @Nullable []> priors = new ArrayList<>();
      while (list.nextAbove(oldest) && list.height() <= from) {
        heights.addLong(list.height());
        priors.add(list.prior());
      }
      for (int i = priors.size() - 1; i >= 0; i--) {
        if (!sink.accept(heights.getLong(i), priors.get(i), cell)) {
          return;
        }
        cell = priors.get(i);
      }
      if (list.since() <= oldest) {
        return;
      }
      list = closedFrom(space, key, list.since());
    }
  }

  /** Throws unless every key and list is well formed, and no list reaches above a height. */
  public void checkLists(long oldest, long checkpointHeight) {
    for (Cursor cursor = cursor(ArchiveKeys.firstList(), null, false); cursor.next(); ) {
      byte[] treeKey = ArchiveKeys.of(cursor, 0);
      if (!ArchiveKeys.isList(treeKey)) {
        throw damaged("the key 0x" + HexFormat.of().formatHex(treeKey) + " is of no known kind");
      }
      PriorList list = list(ArchiveKeys.spaceOfList(treeKey), cursor.value());
      list.nextAbove(Long.MAX_VALUE);
      byte[] key = ArchiveKeys.keyOfList(treeKey);
      if (list.height() > checkpointHeight
          || (!ArchiveKeys.isOpen(treeKey) && list.height() != ArchiveKeys.height(treeKey))) {
        throw damaged(
            "a list of key 0x%s wrongly ends at height %d"
                .formatted(HexFormat.of().formatHex(key), list.height()));
      }
      if (list.since() > oldest
          && get(ArchiveKeys.closed(list.space(), key, list.since())) == null) {
        throw missing(key, list.since());
      }
    }
  }

  CommitEntry commitOf(long height) {
    byte[] entry = get(tree, ArchiveKeys.commit(height));
    if (entry == null || entry.length != CommitEntry.BYTES) {
      throw damaged("the commit of height " + height + " is missing");
    }
    return CommitEntry.decode(entry);
  }

  @Nullable PriorList openList(Space space, byte[] key) {
    byte[] list = get(tree, ArchiveKeys.open(space, key));
    return list == null ? null : list(space, list);
  }

  PriorList list(Space space, byte[] bytes) {
    return new PriorList(space, bytes, damage);
  }

  void getAll(Tree.Keys treeKeys, Tree.ValueSink sink) {
    tree.getAll(treeKeys, sink);
  }

  /** Returns a key's first closed list that reaches a height. A later list has promised it. */
  PriorList closedFrom(Space space, byte[] key, long height) {
    byte[] from = ArchiveKeys.closed(space, key, height);
    byte[] to = ArchiveKeys.closed(space, key, -1);
    try (Cursor cursor = tree.cursor()) {
      cursor.seek(from, 0, from.length, to, 0, to.length, false);
      PriorList list = cursor.next() ? list(space, cursor.value()) : null;
      if (list == null || list.since() >= height) {
        throw missing(key, height);
      }
      return list;
    }
  }

  /** Returns a cursor that needs no closing. With no upper bound it goes on to the tree's end. */
  Cursor cursor(byte[] from, byte @Nullable [] to, boolean reverse) {
    Cursor cursor = tree.detachedCursor();
    if (to == null) {
      cursor.seek(from, reverse);
    } else {
      cursor.seek(from, 0, from.length, to, 0, to.length, reverse);
    }
    return cursor;
  }

  byte @Nullable [] get(byte[] treeKey) {
    return get(tree, treeKey);
  }

  public StoreDamagedException damaged(String problem) {
    return pages.damaged(root().ref(), "in the archive, " + problem);
  }

  private StoreDamagedException missing(byte[] key, long height) {
    return damaged(
        "the list of key 0x%s for height %d is missing"
            .formatted(HexFormat.of().formatHex(key), height));
  }

  static byte @Nullable [] get(Tree tree, byte[] key) {
    PointLookup lookup = tree.lookup(key);
    return lookup == null ? null : lookup.finish();
  }

  /** Returns a list that stands on a key's first change above a height, or null if it has none. */
  private @Nullable PriorList firstAbove(PriorList open, byte[] key, long height) {
    PriorList list = height < open.since() ? closedFrom(open.space(), key, height + 1) : open;
    return list.nextAbove(height) ? list : null;
  }

  /** For each key that has changed above a height, the prior cell of its first such change. */
  private final class Priors implements ChangeCursor {
    private final Space space;
    private final long height;
    private final Cursor lists;
    private byte @Nullable [] key;
    private @Nullable PriorList change;

    Priors(Space space, long height, Cursor lists) {
      this.space = space;
      this.height = height;
      this.lists = lists;
      advance();
    }

    @Override
    public byte @Nullable [] key() {
      return key;
    }

    @Override
    public boolean applies() {
      return change != null;
    }

    @Override
    public byte @Nullable [] cell() {
      return Objects.requireNonNull(change).prior();
    }

    @Override
    public void advance() {
      key = lists.next() ? ArchiveKeys.of(lists, 1) : null;
      change = key == null ? null : firstAbove(list(space, lists.value()), key, height);
    }
  }
}
