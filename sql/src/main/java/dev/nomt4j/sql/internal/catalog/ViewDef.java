package dev.nomt4j.sql.internal.catalog;

import java.util.List;

/** A view. Its query is canonical text, so its columns' names are kept apart. */
public record ViewDef(
    StorageTier tier, String schema, String name, List<String> columns, String query)
    implements Relation {}
