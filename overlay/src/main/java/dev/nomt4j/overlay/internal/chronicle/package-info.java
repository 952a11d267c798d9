/**
 * The optional spill of long values to Chronicle Map files.
 *
 * <p>{@code ChronicleSpill} checks that the library and its JVM flags are there, without loading
 * it. Each large session gets a {@code ChronicleArea}, which cuts cells into pieces and keeps them
 * in the slots of its {@code SlotMap}s, under its monitor. The store lends each map a {@code
 * SpillFile}. Start at {@code ChronicleArea}.
 */
@NullMarked
package dev.nomt4j.overlay.internal.chronicle;

import org.jspecify.annotations.NullMarked;
