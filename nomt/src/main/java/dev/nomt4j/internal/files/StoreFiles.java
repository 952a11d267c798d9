package dev.nomt4j.internal.files;

import dev.nomt4j.Head;
import dev.nomt4j.allocator.NotAStoreException;
import dev.nomt4j.allocator.internal.io.Directory;
import dev.nomt4j.allocator.internal.io.StoreFile;
import dev.nomt4j.allocator.internal.io.Volume;
import dev.nomt4j.allocator.internal.page.FileHeader;
import dev.nomt4j.allocator.internal.page.MetaSlots;
import dev.nomt4j.allocator.internal.page.PageRef;
import dev.nomt4j.allocator.internal.page.PageStore;
import dev.nomt4j.allocator.internal.page.PageWriter;
import dev.nomt4j.beatree.internal.TreeRoot;
import dev.nomt4j.internal.log.RecordHeader;
import dev.nomt4j.internal.log.Segment;
import dev.nomt4j.internal.log.Segments;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.util.List;
import java.util.Objects;
import java.util.UUID;

/** A store's files, locked and open, and the checkpoint that they were opened at. */
public record StoreFiles(
    Directory directory,
    MetaSlots meta,
    PageWriter writer,
    Segments segments,
    CheckpointRecord opened) {

  /** Opens or creates a store. Whatever must be closed, even on failure, goes to the closer. */
  public static StoreFiles open(
      Volume volume, Settings settings, Tuning tuning, OpenResources resources) {
    Directory directory = resources.add(new Directory(volume));
    // Looking comes before locking, which leaves a file behind, and again after.
    boolean exists = holdsStore(directory, settings);
    directory.lock(settings.readOnly());
    if (!exists && !holdsStore(directory, settings)) {
      create(directory, settings, tuning);
    }
    Volume.Mode mode = settings.readOnly() ? Volume.Mode.READ : Volume.Mode.WRITE;
    StoreFile metaFile = resources.add(directory.open(DirectoryLayout.META, mode));
    MetaSlots meta = resources.add(MetaSlots.open(metaFile));
    CheckpointRecord checkpoint = CheckpointRecord.decode(meta.payload());
    checkSettings(settings, checkpoint, directory.location());
    StoreFile pageFile =
        resources.add(directory.open(DirectoryLayout.PAGES, mode, settings.directIo()));
    PageStore pages = resources.add(new PageStore(pageFile, meta.storeId(), tuning.cacheBytes()));
    PageWriter writer = new PageWriter(pages, checkpoint.mapRef(), checkpoint.mapLength());
    List<String> names = directory.list();
    if (!settings.readOnly()) {
      // A killed process leaves what it had not synced in the system's cache, where it looks safe.
      directory.sync();
      meta.repair();
      for (String name : names) {
        if (DirectoryLayout.isTemporary(name)) {
          directory.delete(name);
        }
      }
    }
    if (settings.history() != null) {
      checkpoint = checkpoint.withWindow(settings.history(), 0);
    } // Recovery stores it.
    Segments segments = new Segments(directory, meta.storeId(), names, checkpoint.logStart());
    return new StoreFiles(directory, meta, writer, segments, checkpoint);
  }

  public Scheme scheme() {
    return opened.scheme();
  }

  /** Returns the length of the history window. */
  public int history() {
    return opened.history();
  }

  /** Durably shuts out the releases that know only earlier format versions than this. */
  public void requireFormat(int version) {
    meta.upgrade(version, directory, DirectoryLayout.META, DirectoryLayout.UPGRADED_META);
  }

  public PageStore pages() {
    return writer.pages();
  }

  private static void checkSettings(
      Settings settings, CheckpointRecord checkpoint, String location) {
    if (settings.scheme() != null && settings.scheme() != checkpoint.scheme()) {
      throw new IllegalArgumentException(
          "%s has the scheme %s, not %s"
              .formatted(location, checkpoint.scheme(), settings.scheme()));
    }
    if (checkpoint.isArchive() && settings.history() != null && settings.archive() == null) {
      throw new IllegalArgumentException(
          ("%s is an archive, and would lose that to a history of %d: leave the history out, or"
                  + " add dropArchive() or --drop-archive")
              .formatted(location, settings.history()));
    }
  }

  private static boolean holdsStore(Directory directory, Settings settings) {
    List<String> names = directory.list();
    boolean found = DirectoryLayout.holdsStore(directory, names);
    if (!found && (settings.readOnly() || !settings.createIfMissing())) {
      throw new NotAStoreException(
          directory.location(),
          names.isEmpty() ? "it is missing or empty" : "no store was ever completed there");
    }
    return found;
  }

  private static void create(Directory directory, Settings settings, Tuning tuning) {
    UUID storeId = UUID.randomUUID();
    DirectoryLayout.beginCreation(directory, storeId).close();
    Segment.create(directory, storeId, 0, 0).close();
    DirectoryLayout.finishCreation(
        directory,
        storeId,
        settings.wantsArchive(false) ? FileHeader.ARCHIVE_VERSION : FileHeader.FIRST_VERSION,
        new CheckpointRecord(
            Objects.requireNonNullElse(settings.scheme(), Scheme.BLAKE3),
            tuning.threshold(),
            Objects.requireNonNullElse(settings.history(), Settings.DEFAULT_HISTORY),
            new CommitPoint(new Head(0, Root.EMPTY), 0, 0, RecordHeader.NONE, Segment.HEADER_BYTES),
            0,
            PageRef.NONE,
            0,
            StoredTrees.roots(
                List.of(TreeRoot.EMPTY, TreeRoot.EMPTY, TreeRoot.EMPTY),
                settings.wantsArchive(false) ? TreeRoot.EMPTY : null)));
  }
}
