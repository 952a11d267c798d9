package dev.nomt4j.sql.internal.catalog;

/** A table or a view. They share their schema's names. */
public sealed interface Relation permits TableDef, ViewDef {
  StorageTier tier();

  String schema();

  String name();
}
