package dev.nomt4j.internal.archive;

import dev.nomt4j.allocator.internal.io.Bytes;
import dev.nomt4j.trie.Root;
import java.util.Arrays;

/**
 * What the archive knows of the commit of a height.
 *
 * <pre>
 * 0  u64 position
 * 8  parent root
 * </pre>
 *
 * @param position where its record starts in the log
 * @param parentRoot the root of the height below
 */
public record CommitEntry(long position, Root parentRoot) {
  static final int BYTES = Long.BYTES + Root.LENGTH;

  byte[] encode() {
    byte[] bytes = new byte[BYTES];
    Bytes.putLong(bytes, 0, position);
    System.arraycopy(parentRoot.toBytes(), 0, bytes, Long.BYTES, Root.LENGTH);
    return bytes;
  }

  static CommitEntry decode(byte[] bytes) {
    return new CommitEntry(
        Bytes.getLong(bytes, 0), Root.of(Arrays.copyOfRange(bytes, Long.BYTES, BYTES)));
  }
}
