package dev.nomt4j.bench.workload;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * Gives a state's entries in key order, as a node that syncs its state would get them. The ids are
 * dealt into a file for each value of a key's first byte, and only one file is in memory at a time.
 */
public final class SortedLoad {
  private static final int PARTS = 256;

  /** The head is the first eight bytes in which keys differ, and settles most comparisons. */
  private static final class Named implements Comparable<Named> {
    final long id;
    final byte[] key;
    final long head;

    Named(InitialState state, long id) {
      this.id = id;
      key = state.key(id);
      head = ByteBuffer.wrap(key).getLong(state.sharedBytes());
    }

    @Override
    public int compareTo(Named other) {
      return head == other.head
          ? Arrays.compareUnsigned(key, other.key)
          : Long.compareUnsigned(head, other.head);
    }
  }

  private SortedLoad() {}

  /** Takes 8 bytes a key in the scratch directory meanwhile. */
  public static void run(InitialState state, Path scratch, BiConsumer<byte[], byte[]> sink)
      throws IOException {
    Path directory = Files.createTempDirectory(scratch, "ids-");
    deal(state, directory);
    for (int part = 0; part < PARTS; part++) {
      Path file = file(directory, part);
      for (Named entry : sorted(state, file)) {
        sink.accept(entry.key, state.initialValue(entry.id));
      }
      Files.delete(file);
    }
    Files.delete(directory);
  }

  private static void deal(InitialState state, Path directory) throws IOException {
    List<DataOutputStream> parts = new ArrayList<>();
    try {
      for (int part = 0; part < PARTS; part++) {
        parts.add(
            new DataOutputStream(
                new BufferedOutputStream(Files.newOutputStream(file(directory, part)))));
      }
      state.ids().forEach(id -> write(parts.get(state.key(id)[state.sharedBytes()] & 0xff), id));
    } finally {
      for (DataOutputStream part : parts) {
        part.close();
      }
    }
  }

  private static void write(DataOutputStream part, long id) {
    try {
      part.writeLong(id);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Named[] sorted(InitialState state, Path file) throws IOException {
    Named[] entries = new Named[Math.toIntExact(Files.size(file) / Long.BYTES)];
    try (var ids = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      for (int i = 0; i < entries.length; i++) {
        entries[i] = new Named(state, ids.readLong());
      }
    }
    Arrays.sort(entries);
    return entries;
  }

  private static Path file(Path directory, int part) {
    return directory.resolve(Integer.toString(part));
  }
}
