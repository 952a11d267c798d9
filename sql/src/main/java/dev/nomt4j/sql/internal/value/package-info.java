/**
 * SQL's values and errors. Every other internal package builds on this one, and it uses none of
 * them.
 *
 * <p>A value is a plain Java object, of the class that {@code ColumnType.Kind} names. Start at
 * {@code Values}, which converts between types with the help of {@code Numbers} and {@code Times}.
 * {@code KeyFormat} encodes values so that the order of their bytes is SQL's order, and {@code
 * Collation} says how text compares. {@code ByteSink} and {@code ByteSource} write and read the
 * stored formats.
 *
 * <p>What is computed here can enter the root, so it must not depend on the machine's locale or
 * time zone.
 *
 * <p>An error is an unchecked {@code SqlFailure} with a {@code SqlState}. It becomes an {@code
 * SQLException} only where it leaves the driver.
 */
@NullMarked
package dev.nomt4j.sql.internal.value;

import org.jspecify.annotations.NullMarked;
