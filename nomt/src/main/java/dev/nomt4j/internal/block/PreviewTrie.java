package dev.nomt4j.internal.block;

import dev.nomt4j.overlay.internal.layer.RunMerge;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.page.TrieSource;
import dev.nomt4j.trie.internal.update.TrieUpdater;
import java.util.Arrays;
import org.agrona.collections.IntArrayList;

/**
 * The trie of a pending block as of its last preview: the leaves and pages that hashing has gone
 * through, laid over the parent's. The next preview starts from here, and hashes only what is new.
 */
final class PreviewTrie implements TrieSource {
  private final TrieSource parent;
  private final ChangeStack leaves = new ChangeStack(Space.STATE);
  private final ChangeStack pages = new ChangeStack(Space.TRIE);
  private Root root;

  PreviewTrie(TrieSource parent, Changes changes, TrieUpdater.Result result) {
    this.parent = parent;
    root = result.root();
    advance(changes, result);
  }

  Root root() {
    return root;
  }

  int leafCount() {
    return leaves.size();
  }

  /** Moves on by some changes, given what they do to this trie. */
  void advance(Changes changes, TrieUpdater.Result result) {
    leaves.push(changes);
    pages.push(result.pages());
    root = result.root();
  }

  @Override
  public void triePages(KeyList keys, CellSink sink) {
    KeyList rest = new KeyList();
    IntArrayList indexes = new IntArrayList();
    for (int i = 0; i < keys.size(); i++) {
      if (!pages.find(keys.bytes(), keys.offset(i), keys.length(i), i, sink)) {
        rest.add(keys.bytes(), keys.offset(i), keys.length(i));
        indexes.addInt(i);
      }
    }
    if (rest.size() > 0) {
      parent.triePages(
          rest, (i, page, at, length) -> sink.accept(indexes.getInt(i), page, at, length));
    }
  }

  @Override
  public void leaves(KeyList lows, KeyList highs, LeafSink sink) {
    if (lows.size() > 0) {
      LeafMerge merge = new LeafMerge(lows, highs, sink);
      parent.leaves(lows, highs, merge);
      merge.finishBefore(lows.size());
    }
  }

  /** Takes the parent's leaves, and passes them on with the changed ones in their places. */
  private final class LeafMerge implements LeafSink {
    private final KeyList lows;
    private final KeyList highs;
    private final LeafSink sink;
    private int current;
    private RunMerge changed;
    private boolean hasChanged;

    LeafMerge(KeyList lows, KeyList highs, LeafSink sink) {
      this.lows = lows;
      this.highs = highs;
      this.sink = sink;
      changed = changesOfCurrent();
      hasChanged = changed.next();
    }

    @Override
    public void accept(int range, byte[] bytes, int keyOffset, int cellLength) {
      finishBefore(range);
      int keyLength = lows.length(range);
      long sortWord = Changes.sortWord(bytes, keyOffset, keyLength);
      while (hasChanged) {
        Changes changes = changed.run().changes();
        int order = changes.compare(changed.index(), sortWord, bytes, keyOffset, keyLength);
        if (order > 0) {
          break;
        }
        takeChanged();
        if (order == 0) {
          return;
        }
      }
      sink.accept(range, bytes, keyOffset, cellLength);
    }

    void finishBefore(int range) {
      while (current < range) {
        while (hasChanged) {
          takeChanged();
        }
        if (++current < lows.size()) {
          changed = changesOfCurrent();
          hasChanged = changed.next();
        }
      }
    }

    private RunMerge changesOfCurrent() {
      byte[] past = Arrays.copyOf(highs.key(current), highs.length(current) + 1);
      return leaves.between(lows.key(current), past);
    }

    private void takeChanged() {
      Changes changes = changed.run().changes();
      int length = changes.cellLength(changed.index());
      if (length != Changes.ABSENT) {
        sink.accept(current, changes.bytes(), changes.keyOffset(changed.index()), length);
      }
      hasChanged = changed.next();
    }
  }
}
