package dev.nomt4j.overlay.internal.live;

import static dev.nomt4j.overlay.internal.layer.HexChanges.anyCell;
import static dev.nomt4j.overlay.internal.layer.HexChanges.bytes;
import static dev.nomt4j.overlay.internal.layer.HexChanges.entries;
import static dev.nomt4j.overlay.internal.layer.HexChanges.hex;
import static dev.nomt4j.overlay.internal.layer.HexChanges.keys;
import static dev.nomt4j.overlay.internal.layer.HexChanges.pick;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.nomt4j.overlay.internal.layer.Blobs;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.BeforeTry;

/** A space against a map, of which each savepoint and each scan keeps a copy. */
@PropertyDefaults(shrinking = ShrinkingMode.OFF)
class LiveSpaceTest {
  private static final String LONG_CELL = "ab".repeat(Blobs.LOWEST_MIN_BYTES);

  private record Scan(List<SortedRun> runs, Map<String, String> model) {
    void verify() {
      Map<String, String> merged = new TreeMap<>();
      runs.forEach(run -> entries(run).forEach(e -> merged.put(e.getKey(), e.getValue())));
      assertEquals(model, merged);
    }
  }

  private final List<Map<String, String>> savepoints = new ArrayList<>();
  private final List<Scan> scans = new ArrayList<>();
  private Map<String, String> model;
  private Blobs blobs;
  private LiveSpace space;

  @BeforeTry
  void startEmpty() {
    blobs = new Blobs(null, Blobs.LOWEST_MIN_BYTES);
    space = new LiveSpace(Space.AUX, blobs);
    model = new TreeMap<>();
    savepoints.clear();
    scans.clear();
  }

  @Property(seed = "1", tries = 20)
  void savepointsRestoreAndHeldRunsNeverChange(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> keys = keys(random, random.nextInt(12), 1 + random.nextInt(40));
    for (int step = 0; step < 150; step++) {
      switch (random.nextInt(10)) {
        case 0, 1 -> savepoint();
        case 2 -> undo();
        case 3 -> keepSavepoints(random.nextInt(savepoints.size() + 1));
        case 4, 5 -> scan();
        default -> {
          for (int left = random.nextInt(8); left >= 0; left--) {
            write(pick(random, keys), anyCell(random));
          }
        }
      }
      verifyLookups(keys);
    }
    verifySortedAndScans();
  }

  @Property(seed = "2", tries = 3)
  void garbageIsCollectedWithoutDisturbingHeldRuns(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> keys = keys(random, 0, 12);
    long before = 0;
    int collections = 0;
    for (int step = 0; step < 5000; step++) {
      if (random.nextInt(8) == 0) {
        scan();
      }
      write(pick(random, keys), anyCell(random));
      collections += space.heapToFreeze() < before ? 1 : 0;
      before = space.heapToFreeze();
    }
    assertThat(collections).isGreaterThan(1);
    verifyLookups(keys);
    verifySortedAndScans();
  }

  @Example
  void garbageWaitsForTheLastSavepointAndGoesBeforeTheNext() {
    write("01", "aa");
    long oneWrite = space.heapToFreeze();
    savepoint();
    overwriteUnderScans("01", 1500);
    undo();
    verifyLookups(List.of("01"));

    overwriteUnderScans("01", 1500);
    keepSavepoints(0);
    savepoint();
    assertThat(space.heapToFreeze()).isEqualTo(oneWrite);
    verifySortedAndScans();
  }

  @Example
  void aScanAfterEachWriteReadsFewRuns() {
    for (int i = 0; i < 1000; i++) {
      write(hex(new byte[] {(byte) i, (byte) (i >> 8)}), "aa");
      assertThat(space.runs()).hasSizeLessThanOrEqualTo(10);
    }
  }

  @Example
  void undoingSortsNothingAgain() {
    write("01", "aa");
    savepoint();
    write("02", "bb");
    SortedRun first = space.runs().get(0);
    undo();
    assertThat(space.runs()).singleElement().isSameAs(first);
  }

  @Example
  void longCellsThatNoScanHasSeenGoAtOnce() {
    savepoint();
    write("01", "aa");
    scan();
    undo();
    write("01", LONG_CELL);
    write("01", LONG_CELL);
    assertThat(blobs.heapBytes()).isEqualTo(Blobs.LOWEST_MIN_BYTES);
    undo();
    assertThat(blobs.heapBytes()).isZero();
  }

  private void write(String key, String cell) {
    space.write(bytes(key), key.hashCode(), bytes(cell));
    model.put(key, cell);
  }

  private void overwriteUnderScans(String key, int times) {
    for (int i = 0; i < times; i++) {
      scan();
      write(key, hex(new byte[] {(byte) i}));
    }
  }

  private void savepoint() {
    space.savepoint();
    savepoints.add(new TreeMap<>(model));
  }

  private void undo() {
    if (!savepoints.isEmpty()) {
      space.undo();
      model = new TreeMap<>(savepoints.get(savepoints.size() - 1));
    }
  }

  private void keepSavepoints(int count) {
    space.keepSavepoints(count);
    savepoints.subList(count, savepoints.size()).clear();
  }

  private void scan() {
    scans.add(new Scan(space.runs(), new TreeMap<>(model)));
  }

  private void verifyLookups(List<String> keys) {
    for (String key : keys) {
      int write = space.find(bytes(key), key.hashCode());
      assertEquals(model.get(key), write < 0 ? null : hex(space.value(write)), key);
    }
  }

  /** Reads each scan only now, after all that could have disturbed it. */
  private void verifySortedAndScans() {
    assertThat(entries(space.sorted())).isEqualTo(List.copyOf(model.entrySet()));
    scans.forEach(Scan::verify);
  }
}
