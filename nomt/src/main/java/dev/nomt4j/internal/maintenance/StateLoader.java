package dev.nomt4j.internal.maintenance;

import dev.nomt4j.allocator.internal.page.PageWriter;
import dev.nomt4j.beatree.internal.TreeRoot;
import dev.nomt4j.beatree.internal.TreeWriter;
import dev.nomt4j.internal.block.Parts;
import dev.nomt4j.internal.commit.Checkpointer;
import dev.nomt4j.internal.read.MergedCursor;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.internal.keys.Changes;
import java.util.List;

/** Builds new state and trie trees bottom-up from entries in key order, in bounded memory. */
public final class StateLoader {
  private final TreeWriter state;
  private final TreeWriter pages;
  private final TrieBuilder trie;

  public record Loaded(Root root, long keyCount, TreeRoot state, TreeRoot pages) {
    public List<TreeRoot> with(TreeRoot aux) {
      return List.of(state, aux, pages);
    }
  }

  public StateLoader(Parts parts, PageWriter writer) {
    state = newTree(parts, writer, Space.STATE);
    pages = newTree(parts, writer, Space.TRIE);
    trie = new TrieBuilder(parts.overlays().updater, this::store);
  }

  /**
   * Writes a view's keys to new trees. The trie is rebuilt rather than copied, so damage to it is
   * left behind, and the root vouches for the copy.
   */
  static List<TreeRoot> copy(Parts parts, StateView view, PageWriter writer) {
    StateLoader loader = new StateLoader(parts, writer);
    for (MergedCursor cursor = view.cursor(Space.STATE); cursor.next(); ) {
      loader.add(cursor.key(), cursor.cell());
    }
    Loaded loaded = loader.finish();
    if (!loaded.root().equals(view.head().root())) {
      throw parts
          .files()
          .pages()
          .damaged(view.trees().state().root().ref(), wrongRoot(view, loaded.root()));
    }
    TreeWriter aux = newTree(parts, writer, Space.AUX);
    for (MergedCursor cursor = view.cursor(Space.AUX); cursor.next(); ) {
      byte[] key = cursor.key();
      byte[] cell = cursor.cell();
      aux.put(key, 0, key.length, cell, 0, cell.length);
    }
    return loaded.with(aux.finish());
  }

  static String wrongRoot(StateView view, Root found) {
    return "the values give the root " + found + ", not " + view.head().root();
  }

  public void add(byte[] key, byte[] cell) {
    state.put(key, 0, key.length, cell, 0, cell.length);
    trie.add(key, cell);
  }

  public Loaded finish() {
    Root root = trie.finish();
    return new Loaded(root, trie.keyCount(), state.finish(), pages.finish());
  }

  private void store(Changes done) {
    byte[] bytes = done.bytes();
    for (int i = 0; i < done.size(); i++) {
      pages.put(
          bytes,
          done.keyOffset(i),
          done.keyLength(i),
          bytes,
          done.cellOffset(i),
          done.cellLength(i));
    }
    pages.finish();
  }

  private static TreeWriter newTree(Parts parts, PageWriter writer, Space space) {
    return new TreeWriter(
        writer, TreeRoot.EMPTY, parts.tuning().shape(), Checkpointer.placement(space));
  }
}
