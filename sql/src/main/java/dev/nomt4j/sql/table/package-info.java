/**
 * Tables and rows as programs see them, and the interface for storing them elsewhere.
 *
 * <p>To read a definition or a change, start at {@link dev.nomt4j.sql.table.Table} and {@link
 * dev.nomt4j.sql.table.Row}. A {@link dev.nomt4j.sql.table.WriteHook} sees a statement's rows
 * before they are applied, and a {@link dev.nomt4j.sql.table.ChangeListener} hears of a
 * transaction's after its commit.
 *
 * <p>To keep tables in a place of your own, start at {@link dev.nomt4j.sql.table.TableModule}. A
 * module reads committed rows through a {@link dev.nomt4j.sql.table.TableView}, and takes each
 * transaction's changes as {@link dev.nomt4j.sql.table.TableBatch}es. The driver supplies
 * transactions, savepoints and constraints.
 */
@NullMarked
package dev.nomt4j.sql.table;

import org.jspecify.annotations.NullMarked;
