package dev.nomt4j.overlay.internal.layer;

import dev.nomt4j.trie.internal.keys.Cell;
import java.util.List;

/** The three ordered maps of a store. Each has its own tree. */
public enum Space {
  STATE,
  AUX,
  /** The trie's pages, which are derived from the state. */
  TRIE;

  public static final List<Space> ALL = List.of(values());

  /** The spaces that callers write, and that the log records. */
  public static final List<Space> WRITTEN = List.of(STATE, AUX);

  /** Returns this space's place in an array that has something for each. */
  @SuppressWarnings("EnumOrdinal")
  public int index() {
    return ordinal();
  }

  /** Returns how many bytes of a {@link Cell} come before the value, given the length of either. */
  public int headerBytes(int length) {
    return this == STATE ? Cell.headerBytes(length) : 0;
  }
}
