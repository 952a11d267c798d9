package dev.nomt4j.bench.harness;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Throughput as an SVG bar chart: a group of bars for each case, all on one scale from zero. */
public final class Chart {
  private static final int WIDTH = 760;
  private static final int MARGIN = 16;
  private static final int LINE = 24;
  private static final int BARS_START = 200;
  private static final int BARS_WIDTH = 470;
  private static final String OUR_COLOUR = "#1f6feb";
  private static final String PEER_COLOUR = "#9aa4af";

  private record Bar(String engine, double rate) {}

  private final StringBuilder body = new StringBuilder();
  private int top = MARGIN;

  private Chart() {}

  /**
   * Draws the rows that have a throughput.
   *
   * @throws IllegalArgumentException if none has
   */
  public static String draw(List<Map<String, Object>> rows) {
    Map<String, List<Bar>> cases = new LinkedHashMap<>();
    double highest = 0;
    for (Map<String, Object> row : rows) {
      for (String unit : List.of("Transfers", "Writes", "Transactions")) {
        if (row.get(unit.toLowerCase(Locale.ROOT) + "PerSecond") instanceof Number rate) {
          cases
              .computeIfAbsent(title(unit, row), title -> new ArrayList<>())
              .add(new Bar(String.valueOf(row.get(Comparison.ENGINE)), rate.doubleValue()));
          highest = Math.max(highest, rate.doubleValue());
        }
      }
    }
    if (highest == 0) {
      throw new IllegalArgumentException("no result has a throughput to draw");
    }
    Chart chart = new Chart();
    for (Map.Entry<String, List<Bar>> group : cases.entrySet()) {
      chart.addGroup(group.getKey(), group.getValue(), highest);
    }
    return chart.toSvg();
  }

  private static String title(String unit, Map<String, Object> row) {
    long accounts = row.get("accounts") instanceof Number count ? count.longValue() : 0;
    return "%s per second: %s accounts, %s MiB budget%s%s"
        .formatted(
            unit,
            Long.bitCount(accounts) == 1 ? "2^" + Long.numberOfTrailingZeros(accounts) : accounts,
            row.get("memoryMib"),
            Boolean.TRUE.equals(row.get("direct")) ? ", direct I/O" : "",
            row.get("blockSize") instanceof Number size
                ? String.format(Locale.ROOT, ", blocks of %,d", size.longValue())
                : "");
  }

  private void addGroup(String title, List<Bar> bars, double highest) {
    addText(MARGIN, " font-weight=\"bold\"", title);
    top += LINE;
    for (Bar bar : bars) {
      long length = Math.max(1, Math.round(BARS_WIDTH * bar.rate() / highest));
      String colour = bar.engine().startsWith("nomt4j") ? OUR_COLOUR : PEER_COLOUR;
      addText(BARS_START - 8, " text-anchor=\"end\"", bar.engine());
      body.append(
          "<rect x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\" fill=\"%s\"/>\n"
              .formatted(BARS_START, top + 2, length, LINE - 6, colour));
      addText(BARS_START + length + 8, "", String.format(Locale.ROOT, "%,.0f", bar.rate()));
      top += LINE;
    }
    top += MARGIN;
  }

  private void addText(long x, String attributes, String text) {
    String escaped = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    body.append(
        "<text x=\"%s\" y=\"%s\"%s>%s</text>\n".formatted(x, top + 16, attributes, escaped));
  }

  private String toSvg() {
    return """
        <svg xmlns="http://www.w3.org/2000/svg" width="%1$s" height="%2$s" viewBox="0 0 %1$s %2$s"
             font-family="sans-serif" font-size="14" fill="#1f2328">
        <rect width="%1$s" height="%2$s" fill="#ffffff"/>
        %3$s</svg>
        """
        .formatted(WIDTH, top, body);
  }
}
