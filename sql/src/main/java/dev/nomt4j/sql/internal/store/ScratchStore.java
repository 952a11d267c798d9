package dev.nomt4j.sql.internal.store;

import dev.nomt4j.Entry;
import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.Scan;
import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.value.ByteSink;
import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.internal.value.Keys;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.table.KeySpan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An ordered map in a temporary store, for what a transaction cannot keep on the heap. */
public final class ScratchStore implements AutoCloseable {
  private static final long MEMORY_BUDGET_BYTES = 16 << 20;
  private static final int ENTRIES_PER_READ = 256;

  private final Path directory;
  private final Nomt store;
  private long prefixes;

  public ScratchStore() {
    try {
      directory = Files.createTempDirectory("nomt-sql-").toRealPath();
    } catch (IOException e) {
      throw SqlState.STORE.failure(
          "cannot make a temporary store for a large transaction: " + e, e);
    }
    try {
      store =
          Nomt.open(
              directory,
              Options.defaults().history(0).syncCommits(false).memoryBudget(MEMORY_BUDGET_BYTES));
    } catch (RuntimeException | Error e) {
      remove(directory);
      throw e;
    }
  }

  /** Stores pairs under a new prefix, and returns that. */
  public byte[] write(Consumer<BiConsumer<byte[], byte[]>> pairs) {
    byte[] prefix = new ByteSink().varint(prefixes++).toBytes();
    try (Session session = store.beginSession()) {
      pairs.accept((key, value) -> session.aux().put(Keys.concat(prefix, key), value));
      session.commit();
    }
    return prefix;
  }

  public byte @Nullable [] get(byte[] prefix, byte[] key) {
    try (Snapshot snapshot = store.snapshot()) {
      return key.length > IndexDef.MAX_KEY_BYTES
          ? null
          : snapshot.aux().get(Keys.concat(prefix, key));
    }
  }

  /** Reads a span in pieces, so that no snapshot outlives a call. */
  public <T> Iterator<T> scan(byte[] prefix, KeySpan span, BiFunction<byte[], byte[], T> decoder) {
    KeySpan[] rest = {span};
    Iterator<List<Map.Entry<byte[], byte[]>>> pieces =
        Cursors.of(
            () -> {
              List<Map.Entry<byte[], byte[]>> piece = read(prefix, rest[0]);
              if (piece.isEmpty()) {
                return null;
              }
              byte[] last = piece.get(piece.size() - 1).getKey();
              rest[0] =
                  span.descending()
                      ? new KeySpan(span.from(), last, true)
                      : new KeySpan(Arrays.copyOf(last, last.length + 1), span.to(), false);
              return piece;
            });
    return Cursors.flatMap(
        pieces,
        piece ->
            piece.stream().map(pair -> decoder.apply(pair.getKey(), pair.getValue())).iterator());
  }

  private List<Map.Entry<byte[], byte[]>> read(byte[] prefix, KeySpan span) {
    List<Map.Entry<byte[], byte[]>> piece = new ArrayList<>();
    try (Snapshot snapshot = store.snapshot();
        Scan scan = snapshot.aux().scan(KeyLayout.range(prefix, span))) {
      while (piece.size() < ENTRIES_PER_READ && scan.hasNext()) {
        Entry entry = scan.next();
        byte[] key = entry.key();
        piece.add(Map.entry(Arrays.copyOfRange(key, prefix.length, key.length), entry.value()));
      }
    }
    return piece;
  }

  @Override
  public void close() {
    try {
      store.close();
    } finally {
      remove(directory);
    }
  }

  private static void remove(Path directory) {
    try (Stream<Path> paths = Files.walk(directory)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    } catch (IOException e) {
      System.getLogger("dev.nomt4j.sql")
          .log(System.Logger.Level.WARNING, "cannot remove " + directory, e);
    }
  }
}
