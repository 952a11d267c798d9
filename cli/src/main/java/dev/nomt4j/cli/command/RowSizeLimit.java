package dev.nomt4j.cli.command;

import dev.nomt4j.cli.input.InputLimits;
import dev.nomt4j.cli.output.Printable;
import dev.nomt4j.cli.output.RowWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Refuses a row that the heap could not hold in the few copies that writing it takes. */
final class RowSizeLimit implements RowWriter {
  private static final long MAX_BYTES = Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 6);

  private final RowWriter writer;

  RowSizeLimit(RowWriter writer) {
    this.writer = writer;
  }

  @Override
  public void row(List<@Nullable String> values) {
    long chars = 0;
    for (String value : values) {
      chars += value == null ? 0 : value.length();
    }
    // No character takes more than this: six as an escape, at two bytes each.
    if (12 * chars > MAX_BYTES && printedBytes(values) > MAX_BYTES) {
      throw InputLimits.overHeapShare("a row to be printed", MAX_BYTES, "bytes");
    }
    writer.row(values);
  }

  /** Text that is not ASCII takes two bytes a character in Java, and up to three in UTF-8. */
  private static long printedBytes(List<@Nullable String> values) {
    long length = 0;
    boolean ascii = true;
    for (String value : values) {
      if (value != null) {
        length += Printable.escapedLength(value);
        length += value.chars().filter(c -> c == '"' || c == '\\').count();
        ascii &= value.chars().allMatch(c -> c < 0x80);
      }
    }
    return ascii ? length : 3 * length;
  }

  @Override
  public void finish() {
    writer.finish();
  }
}
