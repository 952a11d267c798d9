package dev.nomt4j.allocator.internal.page;

/**
 * Where new leaves and nodes go. Keeping short-lived pages apart from the rest lets whole zones
 * fall free together, so most bytes are written in long runs and the file still stays dense.
 */
public enum Placement {
  /** For long-lived single pages: fills the holes in zones that are mostly in use. */
  HOLES,
  /** For runs, and for pages that are soon replaced: takes zones that are mostly free. */
  RUNS
}
