/**
 * The commands on raw keys and heights: apply, root, get, put, delete, scan, path, diff and
 * rollback. Start at {@code GetCommand}, which is the pattern for the others. {@code TraceReplay}
 * is the part of apply that commits JAM traces.
 *
 * <p>Scripts call these in loops, so {@code FastPathParser} recognises their plain forms without
 * picocli. It fills the same fields that picocli would, and leaves any other form, and every error,
 * to picocli.
 */
package dev.nomt4j.cli.keys;
