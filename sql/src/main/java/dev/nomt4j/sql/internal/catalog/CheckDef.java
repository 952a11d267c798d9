package dev.nomt4j.sql.internal.catalog;

/** A CHECK constraint. The condition is canonical text, with every column's name in quotes. */
public record CheckDef(String name, String condition) {}
