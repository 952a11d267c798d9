package dev.nomt4j.trie.internal.page;

import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.KeyList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The last page of each level. When changes come in batches that ascend, those are the only pages
 * of earlier batches that the next one can touch.
 */
public final class TrieEdge {
  private static final byte[] NONE = {};

  private final byte[][] keys = new byte[TriePage.MAX_LEVELS][];
  private final byte[][] pages = new byte[TriePage.MAX_LEVELS][];

  public TrieEdge() {
    Arrays.fill(keys, NONE);
    Arrays.fill(pages, NONE);
  }

  /** Takes a page that is not left of its level's last. */
  public void put(byte[] key, byte[] page) {
    keys[TriePage.level(key)] = key;
    pages[TriePage.level(key)] = page;
  }

  /** Returns the page under a key of a list, or null unless it is the last of its level. */
  public byte @Nullable [] find(KeyList list, int index) {
    int from = list.offset(index);
    int level = list.bytes()[from];
    return Arrays.equals(
            keys[level], 0, keys[level].length, list.bytes(), from, from + list.length(index))
        ? pages[level]
        : null;
  }

  /** Tells whether a key is that of its level's last page. */
  public boolean has(byte[] key) {
    return Arrays.equals(key, keys[TriePage.level(key)]);
  }

  /** Appends a level's last page, if it has one. */
  public void addTo(Changes.Builder out, int level) {
    if (keys[level].length > 0) {
      out.add(keys[level], 0, keys[level].length, pages[level], 0, pages[level].length);
    }
  }
}
