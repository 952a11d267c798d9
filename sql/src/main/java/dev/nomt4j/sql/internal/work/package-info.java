/**
 * Bounds what one statement may do: its work, its memory and its time.
 *
 * <p>Start at {@code WorkMeter}, which holds the schedule of charges. Whatever reads, makes or
 * writes a row tells the statement's meter, which counts the units and looks at the {@code
 * Cancellation}. Whatever keeps rows takes a {@code Reservation} from the statement's {@code
 * MemoryAccount} first.
 *
 * <p>Units and bytes are reckoned from the values alone, by {@code ValueSizes}, and never measured.
 * So nodes agree on them, and a change to a charge can change which statements a chain accepts.
 */
@NullMarked
package dev.nomt4j.sql.internal.work;

import org.jspecify.annotations.NullMarked;
