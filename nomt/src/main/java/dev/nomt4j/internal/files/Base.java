package dev.nomt4j.internal.files;

import dev.nomt4j.allocator.internal.page.PageStore;
import dev.nomt4j.allocator.internal.page.PageVersion;
import dev.nomt4j.beatree.internal.Tree;
import dev.nomt4j.beatree.internal.TreeRoot;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.List;

/** What is published with the layers: the trees below them, and the mark of the head above. */
public record Base(PageVersion version, Tree state, Tree aux, Tree pages, Mark mark) {
  public static Base of(PageStore store, PageVersion version, List<TreeRoot> roots, Mark mark) {
    return new Base(
        version,
        new Tree(store, roots.get(Space.STATE.index())),
        new Tree(store, roots.get(Space.AUX.index())),
        new Tree(store, roots.get(Space.PAGES.index())),
        mark);
  }

  public Tree tree(Space space) {
    return space == Space.STATE ? state : space == Space.AUX ? aux : pages;
  }

  public List<TreeRoot> roots() {
    return List.of(state.root(), aux.root(), pages.root());
  }

  public Base withMark(Mark next) {
    return new Base(version, state, aux, pages, next);
  }
}
