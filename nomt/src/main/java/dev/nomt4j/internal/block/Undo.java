package dev.nomt4j.internal.block;

import dev.nomt4j.Head;
import dev.nomt4j.internal.archive.KeyChangeSink;
import dev.nomt4j.internal.log.LogReader;
import dev.nomt4j.internal.log.RecordHeader;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Root;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Objects;
import java.util.stream.Stream;
import org.agrona.collections.MutableBoolean;

/**
 * The records whose prior cells take the head back to a lower height, newest first.
 *
 * @param first the position of the newest
 * @param last the commit of the height above that one
 */
public record Undo(LogReader log, long first, RecordHeader last) implements Iterable<RecordHeader> {
  /** Returns the state that undoing gives. */
  public Head target() {
    return new Head(last.height() - 1, last.parentRoot());
  }

  /** Returns the position of the record that made that state. */
  public long targetRecord() {
    return last.previous();
  }

  public void checkRoot(Root found) {
    if (!found.equals(last.parentRoot())) {
      throw log.damaged(
          last.position(), "undoing the log does not give the root of height " + target().height());
    }
  }

  /** Passes on the writes to one key, newest first, while the sink asks for more. */
  void walkBack(Space space, byte[] key, KeyChangeSink sink) {
    MutableBoolean wanted = new MutableBoolean(true);
    for (Iterator<RecordHeader> records = iterator(); wanted.get() && records.hasNext(); ) {
      RecordHeader record = records.next();
      log.body(
          record,
          LogReader.Cells.BOTH,
          (itsSpace, itsKey, cell, prior) -> {
            if (itsSpace == space && Arrays.equals(itsKey, key)) {
              wanted.set(sink.accept(record.height(), prior, cell));
            }
          });
    }
  }

  @Override
  public Iterator<RecordHeader> iterator() {
    return Stream.iterate(
            log.header(first),
            Objects::nonNull,
            record -> record.position() == last.position() ? null : log.header(record.previous()))
        .iterator();
  }
}
