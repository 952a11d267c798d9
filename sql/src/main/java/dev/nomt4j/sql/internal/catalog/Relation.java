package dev.nomt4j.sql.internal.catalog;

/** A table, a view or a sequence. They share their schema's names. */
public sealed interface Relation permits Relation.Numbered, ViewDef {
  StorageTier tier();

  String schema();

  String name();

  /** A table or a sequence: what has a number on its tier, and {@link TableCounters}. */
  sealed interface Numbered extends Relation permits TableDef, SequenceDef {
    int id();

    /** Returns what tells this from every other, on any tier, through all its definitions. */
    default long identity() {
      return (long) tier().code() << 32 | id();
    }

    /** Returns counters that have given out all that either of two has. */
    TableCounters further(TableCounters a, TableCounters b);
  }
}
