/**
 * What runs inside a measured process.
 *
 * <p>Start at {@code Worker}, which takes a job as JSON and prints its result as JSON. The job's
 * task picks the measurement: {@code Loading}, {@code BlockRun}, {@code ReadsBesideCommits}, {@code
 * ColdGets}, {@code SmallCommits}, {@code Restart} or {@code Floors}.
 */
@NullMarked
package dev.nomt4j.bench.worker;

import org.jspecify.annotations.NullMarked;
