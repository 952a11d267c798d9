package dev.nomt4j.bench.harness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.bench.job.Job;
import dev.nomt4j.bench.job.Scale;
import dev.nomt4j.bench.job.Task;
import dev.nomt4j.bench.job.Variant;
import dev.nomt4j.bench.worker.BlockRun;
import dev.nomt4j.trie.Scheme;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.xml.sax.InputSource;

class FiguresTest {
  private static final long MS = 1_000_000;

  @Test
  void throughputPaysForDeferredWorkAndSpaceLeavesOutOnlyTheLog(@TempDir Path store)
      throws Exception {
    Files.write(store.resolve("pages"), new byte[5000]);
    Files.write(store.resolve("log-1"), new byte[700]);
    Variant variant = Variant.parse("nomt4j", Scheme.BLAKE3);
    Job job =
        new Job(Task.TRANSFERS, variant, store.toString(), new Scale(50, 1, 3, 10, 16, false));
    BlockRun run =
        new BlockRun(
            List.of(100 * MS, 400 * MS, 250 * MS),
            150 * MS,
            250 * MS,
            Map.of("bytesWritten", 6000L),
            null,
            List.of(),
            List.of());

    assertThat(BlockFigures.of(job, run))
        .containsEntry("transfersPerSecond", 30.0)
        .containsEntry("p50BlockMs", 250.0)
        .containsEntry("p99BlockMs", 400.0)
        .containsEntry("executeMsPerBlock", 50.0)
        .containsEntry("commitMsPerBlock", 200.0)
        .containsEntry("bytesWrittenPerUpdate", 100.0)
        .containsEntry("diskBytes", 5700L)
        .containsEntry("bytesPerAccountWithoutHistory", 100.0);
  }

  @Test
  void barsAreInProportionAndNamesStayText() throws Exception {
    String svg =
        Chart.draw(
            List.of(
                Map.of("engine", "<a&b>", "transfersPerSecond", 100),
                Map.of("engine", "slow", "transfersPerSecond", 50),
                Map.of("engine", "absent", "skipped", "no cargo")));
    Document chart =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(svg)));

    assertThat(chart.getDocumentElement().getTextContent())
        .contains("<a&b>")
        .doesNotContain("absent");
    assertThat(barWidth(chart, 1)).isEqualTo(2 * barWidth(chart, 2));
  }

  private static int barWidth(Document chart, int index) {
    Element bar = (Element) chart.getElementsByTagName("rect").item(index);
    return Integer.parseInt(bar.getAttribute("width"));
  }
}
