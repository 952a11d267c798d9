package dev.nomt4j.cli.command;

import dev.nomt4j.cli.input.InputFile;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar on standard error if that is a terminal, and otherwise nothing. */
public final class Progress implements AutoCloseable {
  private static final int COLUMNS = 78;

  private final Console console;
  private final @Nullable ProgressBar bar;

  /** Counts to {@code total}, which is -1 if it is unknown, in units of {@code unitSize}. */
  public Progress(Console console, String task, long total, String unit, long unitSize) {
    this.console = console;
    this.bar =
        !console.errIsTerminal()
            ? null
            : ProgressBar.builder()
                .setTaskName(task)
                .setInitialMax(total)
                .setUnit(unit, unitSize)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(200)
                .setConsumer(new DelegatingProgressBarConsumer(this::draw, COLUMNS))
                .build();
  }

  /** Follows the reading of a file. */
  public static Progress reading(Console console, InputFile file) {
    Progress progress = new Progress(console, "Reading", file.sizeBytes(), " KiB", 1 << 10);
    file.onProgress(progress::step);
    return progress;
  }

  public void step(long count) {
    if (bar != null) {
      bar.stepBy(count);
    }
  }

  private void draw(String line) {
    console.err().print("\r" + line + "\033[K");
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      draw("");
    }
  }
}
