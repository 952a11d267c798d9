package dev.nomt4j.beatree.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.nomt4j.allocator.internal.io.Directory;
import dev.nomt4j.allocator.internal.io.MemoryVolume;
import dev.nomt4j.allocator.internal.io.StoreFile;
import dev.nomt4j.allocator.internal.io.Volume;
import dev.nomt4j.allocator.internal.page.PageRef;
import dev.nomt4j.allocator.internal.page.PageStore;
import dev.nomt4j.allocator.internal.page.PageTally;
import dev.nomt4j.allocator.internal.page.PageVersion;
import dev.nomt4j.allocator.internal.page.PageWriter;
import dev.nomt4j.allocator.internal.page.Placement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.UUID;

/** A tree in memory, beside the map that it should equal. */
final class ModelledTree {
  final NavigableMap<byte[], byte[]> model = new TreeMap<>(Arrays::compareUnsigned);
  TreeRoot root = TreeRoot.EMPTY;
  boolean packs;

  private final Directory directory = new Directory(new MemoryVolume());
  private final TreeShape shape;
  final PageStore pages;
  private final PageWriter writer;

  ModelledTree(TreeShape shape, long cacheBytes) {
    this.shape = shape;
    UUID id = new UUID(1, 2);
    StoreFile file = directory.open("pages", Volume.Mode.CREATE);
    PageStore.create(file, id);
    pages = new PageStore(file, id, cacheBytes);
    writer = new PageWriter(pages, PageRef.NONE, 0);
  }

  TreeWriter begin() {
    writer.begin();
    if (packs) {
      writer.packExtents();
    }
    return new TreeWriter(writer, root, shape, Placement.HOLES);
  }

  /** Applies changes, in which null deletes, and checks that the old version stays as it was. */
  void apply(NavigableMap<byte[], byte[]> changes) {
    PageVersion old = writer.latest();
    TreeWriter tree = begin();
    changes.forEach(
        (key, value) -> {
          if (value == null) {
            tree.delete(key, 0, key.length);
          } else {
            tree.put(key, 0, key.length, value, 0, value.length);
          }
        });
    TreeRoot next = tree.finish();
    writer.commit();
    verifyLookups(List.copyOf(changes.keySet()));
    old.release();
    root = next;
    changes.forEach((key, value) -> model.compute(key, (k, v) -> value));
  }

  /** Retains this version for good, and returns a check that the file still has it unchanged. */
  Runnable retain() {
    assertTrue(writer.latest().tryRetain());
    TreeRoot retained = root;
    Map<byte[], byte[]> expected = new TreeMap<>(model);
    return () -> {
      new TreeCheck(pages, new PageTally(pages)).check(retained);
      Cursor cursor = new Tree(pages, retained).detachedCursor();
      cursor.seek(new byte[0], false);
      verifyWalk(cursor, expected);
    };
  }

  long pagesInUse() {
    return writer.latest().pageCount();
  }

  long bytesWritten() {
    return directory.bytesWritten();
  }

  void verifyLookups(List<byte[]> keys) {
    Tree tree = new Tree(pages, root);
    byte[][] batch = new byte[keys.size()][];
    tree.getAll(
        new Listed(keys),
        (i, bytes, offset, length) ->
            batch[i] = Arrays.copyOfRange(bytes, offset, offset + length));
    for (int i = 0; i < batch.length; i++) {
      byte[] key = keys.get(i);
      assertArrayEquals(model.get(key), root.isEmpty() ? null : tree.lookup(key).finish());
      assertArrayEquals(model.get(key), batch[i]);
    }
  }

  void verifyRange(byte[] from, byte[] to) {
    NavigableMap<byte[], byte[]> expected =
        Arrays.compareUnsigned(from, to) < 0
            ? model.subMap(from, true, to, false)
            : new TreeMap<>();
    try (Cursor cursor = new Tree(pages, root).cursor()) {
      cursor.seek(from, 0, from.length, to, 0, to.length, false);
      verifyWalk(cursor, expected);
      cursor.seek(from, 0, from.length, to, 0, to.length, true);
      verifyWalk(cursor, expected.descendingMap());
    }
  }

  /** Checks both walks, the structure, and that exactly the reachable pages are in use. */
  void verifyWhole() {
    Cursor cursor = new Tree(pages, root).detachedCursor();
    cursor.seek(new byte[0], false);
    verifyWalk(cursor, model);
    cursor.seek(new byte[0], true);
    verifyWalk(cursor, model.descendingMap());
    PageTally reached = new PageTally(pages);
    new TreeCheck(pages, reached).check(root);
    reached.compareWith(writer.latest());
  }

  private static void verifyWalk(Cursor cursor, Map<byte[], byte[]> expected) {
    expected.forEach(
        (key, value) -> {
          assertTrue(cursor.next());
          int at = cursor.keyOffset();
          assertArrayEquals(key, Arrays.copyOfRange(cursor.bytes(), at, at + cursor.keyLength()));
          assertArrayEquals(value, cursor.value());
        });
    assertFalse(cursor.next());
  }

  private record Listed(List<byte[]> keys) implements Tree.Keys {
    @Override
    public int size() {
      return keys.size();
    }

    @Override
    public byte[] bytes(int index) {
      return keys.get(index);
    }

    @Override
    public int offset(int index) {
      return 0;
    }

    @Override
    public int length(int index) {
      return keys.get(index).length;
    }
  }
}
