package dev.nomt4j.internal.files;

import dev.nomt4j.Head;
import dev.nomt4j.beatree.internal.TreeRoot;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * The payload of the meta slots: a durable version of the trees, and where to go on in the log.
 *
 * <pre>
 *   0  u8 scheme: 0 blake3, 1 sha256, 2 jam
 *   1  u8 trie threshold
 *   2  u32 history
 *   6  u64 height | root
 *  46  u64 key count | u64 oldest height | u64 last record | u64 log end
 *  78  u64 start of the log's first segment
 *  86  space map:  u64 pointer | u32 length
 *  98  for the state, aux and trie trees:  u64 pointer | u32 length | u8 levels
 * 137  the same for the archive's tree, if there is one
 * </pre>
 */
public record CheckpointRecord(
    Scheme scheme,
    int threshold,
    int history,
    CommitPoint point,
    long logStart,
    long mapRef,
    int mapLength,
    List<TreeRoot> roots) {

  private static final int ROOTS = 98;
  private static final int ROOT_BYTES = 13;
  private static final List<Scheme> SCHEMES = List.of(Scheme.BLAKE3, Scheme.SHA256, Scheme.JAM);

  /**
   * Returns this checkpoint with a window of another length, which starts no lower than a height.
   */
  public CheckpointRecord withWindow(int commits, long oldest) {
    return new CheckpointRecord(
        scheme, threshold, commits, point.withOldest(oldest), logStart, mapRef, mapLength, roots);
  }

  /**
   * Tells whether the store is an archive. One whose window has a limit was being dropped when it
   * crashed.
   */
  public boolean isArchive() {
    return roots.size() > Space.ALL.size() && history == Settings.UNLIMITED_HISTORY;
  }

  /** Returns the checkpoint of the same store for another version. */
  public CheckpointRecord next(StoredTrees trees, long nextLogStart) {
    return new CheckpointRecord(
        scheme,
        threshold,
        history,
        trees.point(),
        nextLogStart,
        trees.version().mapRef(),
        trees.version().mapLength(),
        trees.roots());
  }

  public byte[] encode() {
    ByteBuffer out =
        ByteBuffer.allocate(ROOTS + roots.size() * ROOT_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    out.put((byte) SCHEMES.indexOf(scheme)).put((byte) threshold).putInt(history);
    out.putLong(point.head().height()).put(point.head().root().toBytes());
    out.putLong(point.keyCount()).putLong(point.oldest());
    out.putLong(point.lastRecord()).putLong(point.logEnd());
    out.putLong(logStart).putLong(mapRef).putInt(mapLength);
    for (TreeRoot root : roots) {
      out.putLong(root.ref()).putInt(root.length()).put((byte) root.levels());
    }
    return out.array();
  }

  public static CheckpointRecord decode(byte[] payload) {
    ByteBuffer in = ByteBuffer.wrap(payload).order(ByteOrder.LITTLE_ENDIAN);
    Scheme scheme = SCHEMES.get(in.get());
    int threshold = Byte.toUnsignedInt(in.get());
    int history = in.getInt();
    long height = in.getLong();
    byte[] root = new byte[Root.LENGTH];
    in.get(root);
    Head head = new Head(height, Root.of(root));
    CommitPoint point =
        new CommitPoint(head, in.getLong(), in.getLong(), in.getLong(), in.getLong());
    long logStart = in.getLong();
    long mapRef = in.getLong();
    int mapLength = in.getInt();
    List<TreeRoot> roots = new ArrayList<>();
    while (in.hasRemaining()) {
      roots.add(new TreeRoot(in.getLong(), in.getInt(), in.get()));
    }
    return new CheckpointRecord(
        scheme, threshold, history, point, logStart, mapRef, mapLength, roots);
  }
}
