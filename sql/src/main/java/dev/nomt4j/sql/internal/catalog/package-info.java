/**
 * Definitions and rows, and their bytes. Nothing here reads or writes a store.
 *
 * <p>Start at {@code Catalog}, which holds every {@code TableDef} and {@code ViewDef} at one
 * moment. Catalogs and definitions are immutable and are compared by identity, so a plan can tell
 * at once whether it is still valid. A statement that changes a table works on a {@code
 * TableDraft}. The {@code StorageTier} of a definition says whether it is kept in the state, in aux
 * or in memory.
 *
 * <p>A {@code Tuple} is a row, and a {@code RowDelta} is a row before and after a write.
 *
 * <p>{@code RowFormat} and {@code DefinitionFormat} give the bytes that enter the root. To change
 * either is to change the root of every database.
 */
@NullMarked
package dev.nomt4j.sql.internal.catalog;

import org.jspecify.annotations.NullMarked;
