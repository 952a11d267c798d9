/**
 * The optional spill of long values to Chronicle Map files.
 *
 * <p>{@code ChronicleSpill} checks that the library and its JVM flags are there, without loading
 * it. Each large session gets a {@code ChronicleArea}, whose monitor guards its files. Start at
 * {@code ChronicleSpill}.
 */
@NullMarked
package dev.nomt4j.overlay.internal.chronicle;

import org.jspecify.annotations.NullMarked;
