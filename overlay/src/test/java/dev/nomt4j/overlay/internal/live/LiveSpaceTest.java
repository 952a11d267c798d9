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
import dev.nomt4j.overlay.internal.layer.Footprint;
import dev.nomt4j.overlay.internal.layer.HexChanges;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.overlay.internal.layer.Spill;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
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
    int collections = 0;
    for (int step = 0; step < 5000; step++) {
      switch (random.nextInt(40)) {
        case 0, 1, 2 -> scan();
        case 3, 4 -> savepoint();
        case 5 -> {
          if (savepoints.size() > 5) {
            undo();
          }
        }
        case 6, 7 -> keepSavepoints(Math.min(savepoints.size(), 2 + random.nextInt(4)));
        default -> verifyLookups(keys);
      }
      long before = space.heapToFreeze();
      write(pick(random, keys), anyCell(random));
      collections += space.heapToFreeze() < before ? 1 : 0;
    }
    assertThat(collections).isPositive();
    for (int count = savepoints.size(); count > 0; count--) {
      keepSavepoints(count);
      undo();
      verifyLookups(keys);
    }
    verifyLookups(keys);
    verifySortedAndScans();
  }

  @Example
  void whatASavepointKeptGoesWhenItEnds() {
    for (int i = 0; i < 2000; i++) {
      savepoint();
      write("01", LONG_CELL);
    }
    assertThat(blobs.heapBytes()).isEqualTo(2000 * Footprint.ofArray(Blobs.LOWEST_MIN_BYTES));
    keepSavepoints(2);
    assertThat(blobs.heapBytes()).isEqualTo(2 * Footprint.ofArray(Blobs.LOWEST_MIN_BYTES));
    verifySortedAndScans();
  }

  @Example
  void spilledCellsMakeRoomOnceNoScanCanReachThem() throws InterruptedException {
    HeapSpill spill = new HeapSpill();
    space = new LiveSpace(Space.AUX, new Blobs(spill, Blobs.LOWEST_MIN_BYTES));
    Random random = new Random(3);
    for (int i = 0; i < 200; i++) {
      savepoint();
      write("01", HexChanges.cell(random, 32 << 10));
      keepSavepoints(0);
    }
    assertThat(spill.cells).hasSizeLessThan(5);

    scan();
    for (int i = 0; i < 200; i++) {
      write("01", HexChanges.cell(random, 32 << 10));
      space.version();
    }
    for (int tries = 0; tries < 500 && spill.cells.size() > 5; tries++) {
      System.gc();
      Thread.sleep(10);
      write("02", LONG_CELL);
    }
    assertThat(spill.cells).hasSizeLessThanOrEqualTo(5);
    verifySortedAndScans();
  }

  @Example
  void runsStayFewUnderManySavepointsAndUnwindingThemSortsLittle() {
    Set<SortedRun> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    int count = 4096;
    for (int step = 0; step < 2 * count; step++) {
      if (step < count) {
        space.savepoint();
      } else {
        space.keepSavepoints(2 * count - step);
        space.undo();
      }
      space.write(new byte[] {(byte) step, (byte) (step >> 8)}, step * 31L, null);
      List<SortedRun> runs = space.version().runs();
      assertThat(runs).hasSizeLessThan(30);
      seen.addAll(runs);
    }
    assertThat(seen.stream().mapToInt(run -> run.changes().size()).sum()).isLessThan(30 * count);
  }

  @Example
  void aScanAfterEachWriteReadsFewRuns() {
    for (int i = 0; i < 1000; i++) {
      write(hex(new byte[] {(byte) i, (byte) (i >> 8)}), "aa");
      assertThat(space.version().runs()).hasSizeLessThanOrEqualTo(10);
    }
  }

  @Example
  void undoingSortsNothingAgain() {
    write("01", "aa");
    savepoint();
    write("02", "bb");
    SortedRun first = space.version().runs().get(0);
    undo();
    assertThat(space.version().runs()).singleElement().isSameAs(first);
  }

  @Example
  void longCellsThatNoScanHasSeenGoAtOnce() {
    savepoint();
    write("01", "aa");
    scan();
    undo();
    write("01", LONG_CELL);
    write("01", LONG_CELL);
    assertThat(blobs.heapBytes()).isEqualTo(Footprint.ofArray(Blobs.LOWEST_MIN_BYTES));
    undo();
    assertThat(blobs.heapBytes()).isZero();
  }

  private void write(String key, String cell) {
    space.write(bytes(key), key.hashCode(), bytes(cell));
    model.put(key, cell);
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
    scans.add(new Scan(space.version().runs(), new TreeMap<>(model)));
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

  /** Takes every long cell, and shows which it holds. */
  private static final class HeapSpill implements Spill, Spill.Area {
    final Map<Integer, byte[]> cells = new TreeMap<>();

    @Override
    public long heapLimitBytes() {
      return 0;
    }

    @Override
    public Area newArea() {
      return this;
    }

    @Override
    public void put(int number, byte[] cell) {
      assertThat(cells.put(number, cell)).isNull();
    }

    @Override
    public byte[] get(int number, int length) {
      return cells.get(number).clone();
    }

    @Override
    public void discard(int number, int length) {
      assertThat(cells.remove(number)).hasSize(length);
    }

    @Override
    public void close() {}
  }
}
