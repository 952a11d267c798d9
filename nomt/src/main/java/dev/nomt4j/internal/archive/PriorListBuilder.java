package dev.nomt4j.internal.archive;

import dev.nomt4j.allocator.internal.page.PageRef;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes a {@link PriorList}. It can be started again and again. */
final class PriorListBuilder {
  private static final int MAX_VARINT_BYTES = 9;
  private static final int USUAL_BYTES = 2 * PageRef.PAGE_BYTES;

  private final Space space;
  private byte[] bytes = new byte[USUAL_BYTES];
  private int size;
  private long since;
  private long height;
  private byte[] page = RowPatch.NO_PAGE;

  PriorListBuilder(Space space) {
    this.space = space;
  }

  /** Starts a list with no entries. */
  void start(long sinceHeight) {
    bytes = bytes.length > USUAL_BYTES ? new byte[USUAL_BYTES] : bytes;
    size = 0;
    since = sinceHeight;
    height = sinceHeight;
    page = RowPatch.NO_PAGE;
    varint(sinceHeight);
  }

  /** Starts with all entries of a list. */
  void resume(PriorList list) {
    start(list.since());
    list.nextAbove(Long.MAX_VALUE);
    size = 0;
    put(list.bytes());
    height = list.height();
    if (space == Space.TRIE) {
      page = Objects.requireNonNullElse(list.prior(), RowPatch.NO_PAGE);
    }
  }

  /** Starts with the entries of an unread list that lie above one height, and not above another. */
  void resumeBetween(PriorList list, long above, long upTo) {
    start(list.since());
    while (list.nextAbove(above) && list.height() <= upTo) {
      add(list.height(), list.prior(), Integer.MAX_VALUE);
    }
  }

  /**
   * Adds an entry above the last, and tells whether it did. It does not if the list would then have
   * several entries and more than so many bytes. A trie page must stay unchanged.
   */
  boolean add(long entryHeight, byte @Nullable [] prior, int maxBytes) {
    int before = size;
    int cellLength = prior == null || space == Space.TRIE ? 0 : prior.length;
    if (!isEmpty() && cellLength > maxBytes) {
      return false;
    }
    ensureRoom(2 * MAX_VARINT_BYTES + RowPatch.MAX_BYTES);
    varint(entryHeight - height);
    byte[] nextPage = prior == null || space != Space.TRIE ? RowPatch.NO_PAGE : prior;
    if (space == Space.TRIE) {
      size = RowPatch.write(page, 0, nextPage, 0, bytes, size);
    } else if (prior == null) {
      varint(0);
    } else {
      varint(cellLength + 1L);
      put(prior);
    }
    if (!isEmpty() && size > maxBytes) {
      size = before;
      return false;
    }
    height = entryHeight;
    page = nextPage;
    return true;
  }

  boolean isEmpty() {
    return height == since;
  }

  /** Tells whether neither this list nor an earlier one has anything above a height. */
  boolean endsBy(long someHeight) {
    return height <= someHeight;
  }

  /** Returns the height of the last entry, in this list or else in the one before. */
  long lastHeight() {
    return height;
  }

  int sizeBytes() {
    return size;
  }

  /** Returns the list. The builder must then be started again. */
  byte[] build() {
    return size > USUAL_BYTES && size == bytes.length ? bytes : Arrays.copyOf(bytes, size);
  }

  private void varint(long value) {
    long rest = value;
    for (; rest >= 0x80; rest >>>= 7) {
      bytes[size++] = (byte) (rest | 0x80);
    }
    bytes[size++] = (byte) rest;
  }

  private void put(byte[] more) {
    ensureRoom(more.length);
    System.arraycopy(more, 0, bytes, size, more.length);
    size += more.length;
  }

  private void ensureRoom(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, size + more);
    }
  }
}
