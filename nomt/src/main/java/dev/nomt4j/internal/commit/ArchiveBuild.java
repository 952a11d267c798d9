package dev.nomt4j.internal.commit;

import dev.nomt4j.internal.block.History;
import dev.nomt4j.internal.block.OverlayStore;
import dev.nomt4j.internal.block.Undo;
import dev.nomt4j.internal.files.CommitPoint;
import dev.nomt4j.internal.files.StoreFiles;
import dev.nomt4j.internal.log.LogReader;
import dev.nomt4j.internal.read.StateView;
import java.util.stream.IntStream;
import org.agrona.collections.LongArrayList;

/**
 * Gives an archive to a store that has none. It undoes the whole history window and replays it, all
 * in one version of the trees, so a crash leaves the store as it was.
 */
public final class ArchiveBuild {
  private ArchiveBuild() {}

  /** Builds it in about so much memory. The caller has the page lock, and the head no layers. */
  public static void run(
      StoreFiles files,
      OverlayStore overlays,
      History history,
      Checkpointer checkpointer,
      long memoryBytes) {
    try (LogReader log = files.segments().reader();
        StateView head = overlays.viewOfHead()) {
      CommitPoint point = head.trees().point();
      long oldest = point.oldest(files.history());
      StreamedTrees trees = new StreamedTrees(overlays, checkpointer, head, memoryBytes);
      LongArrayList newestFirst = new LongArrayList();
      if (oldest < point.head().height()) {
        Undo undo = history.undo(log, head, oldest);
        undo.forEach(record -> newestFirst.addLong(record.position()));
        trees.undo(undo);
        undo.checkRoot(trees.root());
      }
      trees.beginArchive();
      trees.replay(
          log,
          IntStream.range(0, newestFirst.size())
              .mapToObj(i -> log.header(newestFirst.getLong(newestFirst.size() - 1 - i)))
              .iterator());
      trees.install(point);
    }
  }
}
