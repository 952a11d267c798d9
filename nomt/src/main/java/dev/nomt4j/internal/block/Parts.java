package dev.nomt4j.internal.block;

import dev.nomt4j.internal.files.StoreFiles;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.internal.monitor.Health;
import dev.nomt4j.internal.monitor.Meters;
import dev.nomt4j.internal.read.Leases;
import dev.nomt4j.trie.Scheme;

/** What every store has, read-only or not, for the classes that work on it. */
public record Parts(
    StoreFiles files,
    OverlayStore overlays,
    Leases leases,
    Tuning tuning,
    Health health,
    Meters meters) {

  public Scheme scheme() {
    return files.opened().scheme();
  }

  /** Returns the length of the history window. */
  public int history() {
    return files.opened().history();
  }
}
