package dev.nomt4j.cli.input.state;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.input.JsonInput;
import dev.nomt4j.cli.input.LineSplitter;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Blocks in JSON, each starting on a line of its own: {@code {"changes": {KEY: VALUE or null, ...},
 * "root": ROOT}}. Changes are handed on as they are read, so a block may be larger than the heap.
 */
public final class BlockFile {
  private static final List<String> FIELDS = List.of("changes", "root");

  private final InputFile file;
  private final LineSplitter lines;
  private final ValueSpelling values;
  private @Nullable Root root;

  /** A block that has been read to its end: its first line, and the root that it claims, if any. */
  public record Block(long line, @Nullable Root root) {}

  public BlockFile(InputFile file, ValueSpelling values) throws IOException {
    this.values = values;
    this.file = file;
    this.lines = new LineSplitter(file.text(null));
  }

  /**
   * Gives the next block's keys and values to {@code changes}, with a null value for a delete.
   * Returns null at the end of the file.
   */
  public @Nullable Block next(Scheme scheme, BiConsumer<byte[], byte @Nullable []> changes)
      throws IOException {
    while (lines.next()) {
      root = null;
      long firstLine = lines.number();
      JsonInput json = new JsonInput(lines);
      try {
        if (json.document(() -> readBlock(json, scheme, changes))) {
          return new Block(firstLine, root);
        }
      } catch (BadInputException | IllegalArgumentException | IllegalStateException e) {
        // The last two are the store's, for a change or a block that is past a limit.
        throw file.error(lines.number(), e.getMessage());
      }
    }
    return null;
  }

  private void readBlock(
      JsonInput json, Scheme scheme, BiConsumer<byte[], byte @Nullable []> changes)
      throws IOException {
    lines.joinLines(true);
    TopFields top = new TopFields(json, "a block", FIELDS);
    Set<String> fields =
        top.read(
            field -> {
              if (field.equals("root")) {
                root = Hex.root(json.string("'root'"));
              } else {
                readChanges(json, scheme, changes);
              }
            });
    lines.joinLines(false);
    top.requireAllKnown();
    if (!fields.contains("changes")) {
      throw new BadInputException("the block has no 'changes'");
    }
  }

  private void readChanges(
      JsonInput json, Scheme scheme, BiConsumer<byte[], byte @Nullable []> changes)
      throws IOException {
    Set<ByteBuffer> seen = new HashSet<>();
    json.map(
        "'changes'",
        name -> {
          byte[] key = Hex.key(name, scheme);
          if (!seen.add(ByteBuffer.wrap(key))) {
            throw new BadInputException("the key " + Hex.format(key) + " is repeated in the block");
          }
          String number = values.isDecimal() ? json.digits() : null;
          String value = number == null ? json.stringOrNull("a value") : number;
          changes.accept(key, value == null ? null : values.read(name, value));
        });
  }
}
