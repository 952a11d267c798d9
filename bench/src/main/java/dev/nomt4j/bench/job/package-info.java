/**
 * What the harness asks of a measured process.
 *
 * <p>Start at {@code Job}. Its {@code Task} picks the measurement, its {@code Variant} names the
 * engine, and its {@code Scale} the size. It travels as JSON, which the Rust peers read too.
 */
@NullMarked
package dev.nomt4j.bench.job;

import org.jspecify.annotations.NullMarked;
