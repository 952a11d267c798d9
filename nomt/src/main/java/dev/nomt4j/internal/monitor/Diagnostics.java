package dev.nomt4j.internal.monitor;

import java.lang.System.Logger.Level;
import jdk.jfr.Category;
import jdk.jfr.DataAmount;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.Timespan;
import org.jspecify.annotations.Nullable;

/**
 * Log messages and Flight Recorder events. Either system takes longer to start than a store takes
 * to open, so neither is touched until there is something to say or somebody is recording.
 */
public final class Diagnostics {
  private static final boolean HAS_RECORDER = ModuleLayer.boot().findModule("jdk.jfr").isPresent();

  private Diagnostics() {}

  public static void log(Level level, String message, @Nullable Throwable cause) {
    System.getLogger("dev.nomt4j").log(level, message, cause);
  }

  public static void committed(long height, long logBytes, long logNanos, long syncNanos) {
    if (isRecording()) {
      CommitEvent.emit(height, logBytes, logNanos, syncNanos);
    }
  }

  public static void frozen(long height, long sizeBytes, long nanos) {
    if (isRecording()) {
      FreezeEvent.emit(height, sizeBytes, nanos);
    }
  }

  public static void checkpointed(long height, int layers, long nanos) {
    if (isRecording()) {
      CheckpointEvent.emit(height, layers, nanos);
    }
  }

  private static boolean isRecording() {
    return HAS_RECORDER && FlightRecorder.isInitialized();
  }

  @Name("dev.nomt4j.Freeze")
  @Label("Freeze")
  @Category("nomt4j")
  static final class FreezeEvent extends Event {
    long height;
    @DataAmount long size;
    @Timespan long time;

    static void emit(long height, long sizeBytes, long nanos) {
      FreezeEvent event = new FreezeEvent();
      event.height = height;
      event.size = sizeBytes;
      event.time = nanos;
      event.commit();
    }
  }

  @Name("dev.nomt4j.Commit")
  @Label("Commit")
  @Category("nomt4j")
  static final class CommitEvent extends Event {
    long height;
    @DataAmount long logged;
    @Timespan long logTime;
    @Timespan long syncTime;

    static void emit(long height, long logBytes, long logNanos, long syncNanos) {
      CommitEvent event = new CommitEvent();
      event.height = height;
      event.logged = logBytes;
      event.logTime = logNanos;
      event.syncTime = syncNanos;
      event.commit();
    }
  }

  @Name("dev.nomt4j.Checkpoint")
  @Label("Checkpoint")
  @Category("nomt4j")
  static final class CheckpointEvent extends Event {
    long height;
    int overlays;
    @Timespan long time;

    static void emit(long height, int layers, long nanos) {
      CheckpointEvent event = new CheckpointEvent();
      event.height = height;
      event.overlays = layers;
      event.time = nanos;
      event.commit();
    }
  }
}
