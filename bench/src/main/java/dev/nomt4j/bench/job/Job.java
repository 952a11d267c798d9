package dev.nomt4j.bench.job;

/** One process's work, passed to it as JSON. The Rust peers read the same form. */
public record Job(Task task, Variant variant, String directory, Scale scale) {}
