package dev.nomt4j.internal.archive;

import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.page.TriePage;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads some changes to one key, oldest first: the height of each, and the <em>prior</em> cell that
 * it replaced. So the key's cell at a height is the prior of the first change above that height.
 *
 * <pre>
 * list:   varint since | entries
 * entry:  varint height, less that of the entry before or else less since | prior
 * prior:  in the state and aux, varint 0 for none, or else length + 1 | the cell
 *         in the trie, the {@link RowPatch} from the prior before, or else from no page
 * </pre>
 *
 * <p>A key's newest changes are in its <em>open</em> list. When that is full it is <em>closed</em>,
 * and the next has the height of its last entry as <em>since</em>. The first has 0.
 */
final class PriorList {
  private final Space space;
  private final byte[] bytes;
  private final Function<String, StoreDamagedException> damage;
  private final long since;

  private int end;
  private long height;
  private int cellLength;

  /** For a trie page, where the current prior's children are. */
  private final int @Nullable [] children;

  /** Starts before the first entry. */
  PriorList(Space space, byte[] bytes, Function<String, StoreDamagedException> damage) {
    this.space = space;
    this.bytes = bytes;
    this.damage = damage;
    children = space == Space.TRIE ? new int[TriePage.CHILDREN] : null;
    since = varint();
    height = since;
  }

  Space space() {
    return space;
  }

  long since() {
    return since;
  }

  /** Returns the whole list, which must not be changed. */
  byte[] bytes() {
    return bytes;
  }

  /** Returns the height of the current entry, which stays the last once there is no next. */
  long height() {
    return height;
  }

  boolean next() {
    if (end == bytes.length) {
      return false;
    }
    long previous = height;
    height += varint();
    expect(height > previous && end < bytes.length);
    if (children != null) {
      end = RowPatch.locate(bytes, end, children);
      expect(end <= bytes.length);
    } else {
      long length = varint() - 1;
      expect(length <= bytes.length - end);
      cellLength = (int) length;
      end += Math.max(0, cellLength);
    }
    return true;
  }

  /** Moves on to the first entry above a height, if there is one. */
  boolean nextAbove(long someHeight) {
    while (next()) {
      if (height > someHeight) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether the last entry, here or else in the list before, is above a height. */
  boolean endsAbove(long someHeight) {
    return since > someHeight || new PriorList(space, bytes, damage).nextAbove(someHeight);
  }

  /** Returns the current entry's prior cell in a new array, or null. */
  byte @Nullable [] prior() {
    return children != null
        ? RowPatch.gather(bytes, children)
        : cellLength == Changes.ABSENT ? null : Arrays.copyOfRange(bytes, end - cellLength, end);
  }

  private long varint() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      expect(end < bytes.length && shift < Long.SIZE - 1);
      byte next = bytes[end++];
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  private void expect(boolean holds) {
    if (!holds) {
      throw damage.apply("a list of prior cells is malformed");
    }
  }
}
