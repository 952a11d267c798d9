package dev.nomt4j.internal.files;

import dev.nomt4j.allocator.NotAStoreException;
import dev.nomt4j.allocator.internal.io.Directory;
import dev.nomt4j.allocator.internal.io.StoreFile;
import dev.nomt4j.allocator.internal.io.Volume;
import dev.nomt4j.allocator.internal.page.FileHeader;
import dev.nomt4j.allocator.internal.page.MetaSlots;
import dev.nomt4j.allocator.internal.page.PageStore;
import dev.nomt4j.internal.log.Segment;
import java.util.List;
import java.util.UUID;

/**
 * The files in a store's directory, and how they come to be there.
 *
 * <p>Creation makes {@code meta.new} first and renames it to {@code meta} last. So files beside a
 * {@code meta.new} were never a store and may be deleted, while the same files with neither are a
 * store that has lost its meta file.
 */
public final class DirectoryLayout {
  public static final String META = "meta";
  public static final String PAGES = "pages";
  public static final String SPILL_PREFIX = "spill-";
  private static final String NEW_META = "meta.new";

  /** The meta file of a newer format version, until it replaces the old. It marks nothing. */
  static final String UPGRADED_META = "meta.upgraded";

  /** What a file system puts at its root, which is a usual place for a store. */
  private static final String LOST_AND_FOUND = "lost+found";

  private DirectoryLayout() {}

  /**
   * Tells whether a directory holds a store, or else is free for one. It changes nothing.
   *
   * @throws NotAStoreException if it holds something else
   */
  public static boolean holdsStore(Directory directory, List<String> names) {
    boolean hasMeta = names.contains(META);
    if (hasMeta && isOurs(directory, META)) {
      return true;
    }
    boolean interrupted = !hasMeta && names.contains(NEW_META) && isMarker(directory, names);
    for (String name : names) {
      if (isData(name) && !interrupted && isOurs(directory, name)) {
        if (!hasMeta) {
          throw directory.missing(META);
        }
        return true;
      }
    }
    for (String name : names) {
      boolean ours = interrupted && (name.equals(NEW_META) || isData(name));
      if (!ours && !name.equals(Volume.LOCK_FILE) && !name.equals(LOST_AND_FOUND)) {
        throw new NotAStoreException(directory.location(), "it holds other files, such as " + name);
      }
    }
    return false;
  }

  /** Starts a store in a locked directory that is free for one, and returns its page file. */
  public static StoreFile beginCreation(Directory directory, UUID storeId) {
    List<String> names = directory.list();
    if (!names.contains(NEW_META)) {
      directory.open(NEW_META, Volume.Mode.CREATE).close();
    }
    for (String name : names) {
      if (isData(name)) {
        directory.delete(name);
      }
    }
    directory.sync();
    StoreFile pages = directory.open(PAGES, Volume.Mode.CREATE);
    try {
      PageStore.create(pages, storeId);
      return pages;
    } catch (RuntimeException e) {
      pages.close();
      throw e;
    }
  }

  /** Turns the directory into a store. Its page file and log must have been synced. */
  public static void finishCreation(
      Directory directory, UUID storeId, int formatVersion, CheckpointRecord checkpoint) {
    try (StoreFile meta = directory.open(NEW_META, Volume.Mode.WRITE)) {
      MetaSlots.create(meta, storeId, formatVersion, checkpoint.encode());
    }
    directory.sync();
    directory.rename(NEW_META, META);
  }

  /** Tells whether a file is of no use once the store that made it has been closed. */
  static boolean isTemporary(String name) {
    return name.startsWith(SPILL_PREFIX) || name.equals(UPGRADED_META);
  }

  /** Tells our {@code meta.new}, which is empty until the lock file is durable, from another's. */
  private static boolean isMarker(Directory directory, List<String> names) {
    if (names.contains(Volume.LOCK_FILE)) {
      return true;
    }
    try (StoreFile file = directory.open(NEW_META, Volume.Mode.READ)) {
      return names.size() == (names.contains(LOST_AND_FOUND) ? 2 : 1) && file.size() == 0;
    }
  }

  private static boolean isData(String name) {
    return name.equals(PAGES) || Segment.startOf(name) >= 0;
  }

  private static boolean isOurs(Directory directory, String name) {
    try (StoreFile file = directory.open(name, Volume.Mode.READ)) {
      return FileHeader.isOurs(file);
    }
  }
}
