package dev.nomt4j.internal.block;

import dev.nomt4j.Head;
import dev.nomt4j.internal.log.LogReader;
import dev.nomt4j.internal.log.RecordHeader;
import dev.nomt4j.trie.Root;
import java.util.Iterator;
import java.util.Objects;
import java.util.stream.Stream;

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

  @Override
  public Iterator<RecordHeader> iterator() {
    return Stream.iterate(
            log.header(first),
            Objects::nonNull,
            record -> record.position() == last.position() ? null : log.header(record.previous()))
        .iterator();
  }
}
