package dev.nomt4j.beatree.internal;

import dev.nomt4j.allocator.internal.page.PageRef;

/**
 * Names one version of a tree.
 *
 * @param ref the pointer to its top node or only leaf
 * @param length that node's length in bytes
 * @param levels the number of inner nodes on the way to any leaf
 */
public record TreeRoot(long ref, int length, int levels) {
  public static final TreeRoot EMPTY = new TreeRoot(PageRef.NONE, 0, 0);

  public boolean isEmpty() {
    return ref == PageRef.NONE;
  }
}
