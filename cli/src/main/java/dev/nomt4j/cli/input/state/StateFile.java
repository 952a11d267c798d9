package dev.nomt4j.cli.input.state;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.CsvDialect;
import dev.nomt4j.cli.input.CsvFile;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.input.JsonInput;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The keys and values of a whole state, from CSV, TSV or JAM's JSON, in any order and of any size.
 * Call {@link #read}, which takes in the whole file, then {@link #forEachInOrder}.
 */
public final class StateFile implements Closeable {
  private static final int PEEK_CHARS = 4096;
  private static final long MAX_SORT_BYTES = 64 << 20;

  private final InputFile file;
  private final ExternalSort sort;
  private long rows;
  private boolean blank;
  private boolean ofJam;
  private @Nullable Root stateRoot;
  private @Nullable StateEntry held;

  public StateFile(InputFile file, Path tempDirectory) {
    this.file = file;
    long budget = Math.min(MAX_SORT_BYTES, Runtime.getRuntime().maxMemory() / 8);
    this.sort = new ExternalSort(tempDirectory, budget);
  }

  /** Reads the file. A CSV file's keys must suit {@code scheme}; JSON may yet name its own. */
  public void read(CsvDialect dialect, Scheme scheme, ValueSpelling values) throws IOException {
    BufferedReader text = new BufferedReader(file.text(dialect.encoding()));
    int first = peek(text);
    ExternalSort.Sink sink =
        entry -> {
          sort.add(entry);
          rows++;
        };
    if (first < 0) {
      blank = true;
    } else if (first == '{') {
      JamState state = new JamState(new JsonInput(text), sink);
      state.readFile(file);
      stateRoot = state.root();
      ofJam = state.impliesJam();
    } else {
      new CsvState(file, new CsvFile(file, text, dialect), values).read(scheme, sink);
      if (rows == 0) {
        file.notice("there is a header and no rows, so the state is empty");
      }
    }
  }

  private static int peek(BufferedReader text) throws IOException {
    text.mark(PEEK_CHARS);
    int c = text.read();
    for (int count = 1; count < PEEK_CHARS && Character.isWhitespace(c); count++) {
      c = text.read();
    }
    text.reset();
    return c;
  }

  /** Tells whether the file has nothing in it, not even a header. */
  public boolean isBlank() {
    return blank;
  }

  /** Returns how many rows were read, repeated keys included. */
  public long rows() {
    return rows;
  }

  /** Tells whether the file can only be of the jam scheme. */
  public boolean isOfJam() {
    return ofJam;
  }

  /** Returns the root that JAM's JSON gave, if any. */
  public @Nullable Root stateRoot() {
    return stateRoot;
  }

  /** Gives {@code sink} each key once, in order, with its value. */
  public void forEachInOrder(
      Scheme scheme, DuplicatePolicy duplicates, BiConsumer<byte[], byte[]> sink)
      throws IOException {
    sort.drain(
        entry -> {
          if (held != null && held.compareTo(entry) == 0) {
            held = choose(held, entry, duplicates);
            return;
          }
          try {
            Hex.requireKey(entry.key, scheme);
          } catch (BadInputException e) {
            throw file.error(entry.line, e.getMessage());
          }
          if (held != null) {
            sink.accept(held.key, held.value);
          }
          held = entry;
        });
    if (held != null) {
      sink.accept(held.key, held.value);
    }
  }

  private StateEntry choose(StateEntry earlier, StateEntry later, DuplicatePolicy duplicates) {
    if (duplicates == DuplicatePolicy.ERROR && !Arrays.equals(earlier.value, later.value)) {
      throw file.error(
          later.line,
          "the key %s is repeated, and has another value on line %s: %s"
              .formatted(Hex.format(later.key), earlier.line, DuplicatePolicy.REMEDY));
    }
    return duplicates == DuplicatePolicy.LAST ? later : earlier;
  }

  @Override
  public void close() throws IOException {
    sort.close();
  }
}
