package dev.nomt4j.cli.command;

import dev.nomt4j.Nomt;
import dev.nomt4j.Snapshot;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option of the commands that can read the past. */
public final class HeightOption {
  @Option(
      names = "--at",
      paramLabel = "HEIGHT",
      description = "Read an earlier height, within the history window.")
  public @Nullable Long height;

  public Snapshot snapshot(Nomt db) {
    return height == null ? db.snapshot() : db.snapshotAt(height);
  }
}
