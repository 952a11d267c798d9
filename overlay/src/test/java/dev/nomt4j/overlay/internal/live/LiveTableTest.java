package dev.nomt4j.overlay.internal.live;

import static dev.nomt4j.overlay.internal.layer.HexChanges.DELETED;
import static dev.nomt4j.overlay.internal.layer.HexChanges.anyCell;
import static dev.nomt4j.overlay.internal.layer.HexChanges.bytes;
import static dev.nomt4j.overlay.internal.layer.HexChanges.entries;
import static dev.nomt4j.overlay.internal.layer.HexChanges.hex;
import static dev.nomt4j.overlay.internal.layer.HexChanges.keys;
import static dev.nomt4j.overlay.internal.layer.HexChanges.pick;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.nomt4j.overlay.internal.layer.Blobs;
import dev.nomt4j.overlay.internal.layer.Footprint;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.Cell;
import dev.nomt4j.trie.internal.keys.Changes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.BeforeTry;

/** A table against a stack of maps, one for the writes between each mark and the next. */
@PropertyDefaults(tries = 10, shrinking = ShrinkingMode.OFF)
class LiveTableTest {
  private static final String LONG_CELL = "ab".repeat(Blobs.LOWEST_MIN_BYTES);

  /** The writes since a mark, with what the table and its blobs held at the mark. */
  private record Span(int firstWrite, int arenaBytes, long blobBytes, Map<String, String> writes) {}

  private final List<Span> spans = new ArrayList<>();
  private ToLongFunction<String> hash = key -> key.hashCode() * 0x9E3779B97F4A7C15L >> 16;
  private Blobs blobs;
  private LiveTable table;

  @BeforeTry
  void startEmpty() {
    blobs = new Blobs(null, Blobs.LOWEST_MIN_BYTES);
    table = new LiveTable(Space.STATE, blobs);
    spans.clear();
    mark();
  }

  @Property(seed = "1")
  void agreesWithMapsThroughWritesUndoingAndCompaction(@ForAll long seed) {
    exercise(new Random(seed));
  }

  @Property(seed = "2")
  void keysWithTheSameHashAreToldApart(@ForAll long seed) {
    // Few hashes, at the end of the slots and at their start, make one probe sequence that wraps.
    hash = key -> key.hashCode() % 3 - 1;
    exercise(new Random(seed));
  }

  @Example
  void anUnseenWriteIsOverwrittenInPlaceByACellThatFits() {
    write("01", "aabbcc");
    write("02", "dd");
    for (String cell : List.of("112233", "44", "", DELETED)) {
      write("01", cell);
      verify(List.of("01", "02"));
    }
    assertThat(table.size()).isEqualTo(2);
    write("01", "11223344");
    verify(List.of("01", "02"));
    assertThat(table.size()).isEqualTo(3);
  }

  @Example
  void aLongCellLeavesOnlyItsLeadInTheArenaAndGoesWhenOverwritten() {
    write("01", LONG_CELL + "cd");
    write("01", LONG_CELL);
    assertThat(table.arenaBytes()).isEqualTo(1 + Changes.LEAD_BYTES);
    assertThat(blobs.heapBytes()).isEqualTo(Footprint.ofArray(Blobs.LOWEST_MIN_BYTES));
    write("01", DELETED);
    assertThat(blobs.heapBytes()).isZero();
  }

  @Example
  void longCellsThatAScanHasSeenOutliveUndoingAndCompaction() {
    write("01", LONG_CELL);
    write("02", LONG_CELL);
    SortedRun seen = table.sortedForScans(0, 2);
    table.undoLast();
    table.write(bytes("01"), hash.applyAsLong("01"), null, 1);
    assertThat(table.compacted(new Savepoints()).size()).isOne();
    assertThat(blobs.heapBytes()).isZero();
    assertThat(entries(seen)).extracting(Map.Entry::getValue).containsExactly(LONG_CELL, LONG_CELL);
  }

  private void exercise(Random random) {
    List<String> keys = keys(random, random.nextInt(12), 1 + random.nextInt(150));
    for (int step = 0; step < 50; step++) {
      switch (random.nextInt(12)) {
        case 0, 1, 2 -> mark();
        case 3, 4 -> undoTo(random.nextInt(spans.size()));
        case 5 -> compact();
        default -> {
          for (int left = random.nextInt(40); left > 0; left--) {
            write(pick(random, keys), anyCell(random));
          }
        }
      }
      verify(keys);
      int first = random.nextInt(spans.size());
      verifySorted(first, first + 1 + random.nextInt(spans.size() - first));
    }
  }

  private void write(String key, String cell) {
    Span last = spans.get(spans.size() - 1);
    table.write(bytes(key), hash.applyAsLong(key), bytes(cell), last.firstWrite());
    last.writes().put(key, cell);
  }

  private void mark() {
    spans.add(new Span(table.size(), table.arenaBytes(), blobs.heapBytes(), new TreeMap<>()));
  }

  private void undoTo(int mark) {
    Span span = spans.get(mark);
    while (table.size() > span.firstWrite()) {
      table.undoLast();
    }
    spans.subList(mark + 1, spans.size()).clear();
    span.writes().clear();
    assertEquals(span.firstWrite(), table.size(), "writes");
    assertEquals(span.arenaBytes(), table.arenaBytes(), "bytes of the arena");
    assertEquals(span.blobBytes(), blobs.heapBytes(), "bytes of blobs");
  }

  private void compact() {
    Map<String, String> latest = netWrites(0, spans.size());
    table = table.compacted(new Savepoints());
    spans.clear();
    spans.add(new Span(0, 0, 0, latest));
    long longBytes =
        latest.values().stream()
            .mapToInt(cell -> cell.length() / 2)
            .filter(blobs::takes)
            .mapToLong(Footprint::ofArray)
            .sum();
    assertEquals(latest.size(), table.size(), "writes");
    assertEquals(longBytes, blobs.heapBytes(), "bytes of blobs");
  }

  private void verify(List<String> keys) {
    Map<String, String> values = netWrites(0, spans.size());
    values.replaceAll((key, cell) -> cell.substring(2 * Cell.headerBytes(cell.length() / 2)));
    for (String key : keys) {
      int write = table.find(bytes(key), hash.applyAsLong(key));
      assertEquals(values.get(key), write == LiveTable.NONE ? null : hex(table.value(write)), key);
    }
    assertEquals(values.size(), table.keyCount(), "keys");
  }

  private void verifySorted(int firstSpan, int endSpan) {
    int to = endSpan == spans.size() ? table.size() : spans.get(endSpan).firstWrite();
    assertThat(entries(table.sorted(spans.get(firstSpan).firstWrite(), to)))
        .isEqualTo(List.copyOf(netWrites(firstSpan, endSpan).entrySet()));
  }

  private Map<String, String> netWrites(int firstSpan, int endSpan) {
    Map<String, String> net = new TreeMap<>();
    spans.subList(firstSpan, endSpan).forEach(span -> net.putAll(span.writes()));
    return net;
  }
}
