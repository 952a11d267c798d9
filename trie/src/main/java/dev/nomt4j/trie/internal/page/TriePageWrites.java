package dev.nomt4j.trie.internal.page;

import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.KeyList;
import java.util.Arrays;
import java.util.List;

/**
 * The rows that an update makes, noted before their hashes are ready: pages to put and delete, and
 * rows for the cache. Each level's must ascend.
 */
public final class TriePageWrites {
  private final NewRows cached;
  private final KeyList keys = new KeyList();
  private final byte[] scratch = new byte[TriePage.MAX_BYTES];
  private final int[] levelStarts = new int[TriePage.MAX_LEVELS + 1];

  /** The children of each page. All are empty in a page to delete. */
  private int[] rows = new int[8 * TriePage.CHILDREN];

  private int[] order = new int[8];
  private int totalBytes;

  public TriePageWrites(RowCache cache) {
    cached = new NewRows(cache);
  }

  public void clear() {
    cached.clear();
    keys.clear();
    totalBytes = 0;
  }

  /** Notes the row of the node at {@code level} on a state key's path, if it is worth keeping. */
  public void put(int level, byte[] key, int keyOffset, int node, int[] row, int at) {
    if (TriePage.isStored(level, node)) {
      int to = add(level, key, keyOffset, TriePage.length(row, at));
      System.arraycopy(row, at, rows, to, TriePage.CHILDREN);
    } else {
      cached.offer(level, key, keyOffset, node, row, at);
    }
  }

  void delete(int level, byte[] key, int keyOffset) {
    int to = add(level, key, keyOffset, Changes.ABSENT);
    Arrays.fill(rows, to, to + TriePage.CHILDREN, PackedNode.EMPTY);
  }

  private int add(int level, byte[] key, int keyOffset, int pageLength) {
    int index = keys.size();
    if (index == order.length) {
      order = new int[2 * index];
      rows = Arrays.copyOf(rows, 2 * rows.length);
    }
    TriePage.addKey(keys, level, key, keyOffset, scratch);
    totalBytes += Changes.Builder.entryBytes(keys.length(index), pageLength, false);
    return index * TriePage.CHILDREN;
  }

  /** Caches the rows and returns the pages in key order, once the plan has run. */
  public Changes finish(HashPlan plan) {
    cached.store(plan);
    sortByLevel();
    Changes.Builder pages = new Changes.Builder(keys.size(), totalBytes);
    for (int i = 0; i < keys.size(); i++) {
      int index = order[i];
      int length = TriePage.write(rows, index * TriePage.CHILDREN, plan, scratch);
      int cellLength = length == TriePage.CHILDREN ? Changes.ABSENT : length;
      pages.add(keys.bytes(), keys.offset(index), keys.length(index), scratch, 0, cellLength);
    }
    return pages.build();
  }

  private void sortByLevel() {
    Arrays.fill(levelStarts, 0);
    for (int index = 0; index < keys.size(); index++) {
      levelStarts[keys.bytes()[keys.offset(index)] + 1]++;
    }
    for (int level = 1; level < levelStarts.length; level++) {
      levelStarts[level] += levelStarts[level - 1];
    }
    for (int index = 0; index < keys.size(); index++) {
      order[levelStarts[keys.bytes()[keys.offset(index)]]++] = index;
    }
  }

  /** Merges the top pages with those of disjoint subtrees, which are listed from left to right. */
  public static Changes merge(Changes top, List<Changes> subtrees) {
    int count = top.size();
    int bytes = top.bytes().length;
    for (Changes pages : subtrees) {
      count += pages.size();
      bytes = Math.addExact(bytes, pages.bytes().length);
    }
    Changes.Builder merged = new Changes.Builder(count, bytes);
    int[] cursors = new int[subtrees.size()];
    int topCursor = 0;
    int remaining = count - top.size();
    for (int level = 0; remaining > 0; level++) {
      for (int part = 0; part < cursors.length; part++) {
        Changes pages = subtrees.get(part);
        int next = cursors[part];
        int end = pages.lowerBound(new byte[] {(byte) (level + 1)}, 0, 1);

        while (next < end) {
          int stop = end;
          if (topCursor < top.size() && precedes(top, topCursor, pages, end - 1)) {
            stop =
                pages.lowerBound(top.bytes(), top.keyOffset(topCursor), top.keyLength(topCursor));
          }
          merged.addAll(pages, next, Math.max(next, stop));
          if (stop < end) {
            merged.addAll(top, topCursor, ++topCursor);
          }
          next = Math.max(next, stop);
        }
        remaining -= end - cursors[part];
        cursors[part] = end;
      }
    }
    merged.addAll(top, topCursor, top.size());
    return merged.build();
  }

  private static boolean precedes(Changes a, int i, Changes b, int j) {
    return a.compare(i, b.sortWord(j), b.bytes(), b.keyOffset(j), b.keyLength(j)) < 0;
  }
}
