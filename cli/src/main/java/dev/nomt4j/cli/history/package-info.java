/**
 * The commands on a store's past: log, changes, history and prune. They work on a history window as
 * they do on an archive. Start at {@code LogCommand}.
 */
package dev.nomt4j.cli.history;
