package dev.nomt4j;

import static dev.nomt4j.SampleKeys.key;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One long session against a map: what it remembers between scans and previews never shows. */
class SessionModelTest {
  private static final int KEYS = 600;

  private record Held(Scan scan, Iterator<Map.Entry<Integer, byte[]>> expected) {
    void step() {
      assertEquals(expected.hasNext(), scan.hasNext());
      if (expected.hasNext()) {
        Map.Entry<Integer, byte[]> next = expected.next();
        assertEquals(new Entry(key(next.getKey()), next.getValue()), scan.next());
      }
    }
  }

  private record Saved(Savepoint savepoint, NavigableMap<Integer, byte[]> model) {}

  private final List<Held> scans = new ArrayList<>();
  private final List<Saved> savepoints = new ArrayList<>();
  private NavigableMap<Integer, byte[]> model = new TreeMap<>();
  private Random random;
  private Session session;

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void heldScansAndPreviewsAgreeWithAMap(long seed) {
    random = new Random(seed);
    Options options = Options.defaults().scheme(Scheme.SHA256);
    try (Nomt db = Nomt.inMemory(options)) {
      session = db.beginSession();
      for (int i = 0; i < KEYS; i++) {
        put(i);
      }
      session.commit();
      db.checkpoint();
      session = db.beginSession();
      deleteStretch();
      Overlay parent = session.freeze();
      session = seed % 2 == 0 ? db.beginSession(parent) : db.beginRecordingSession(parent);
      for (int step = 0; step < 4000; step++) {
        act();
        if (step % 100 == 0) {
          assertEquals(rootOfModel(options), session.previewRoot(), "step " + step);
        }
      }
      for (int i = 0; i < KEYS; i++) {
        assertArrayEquals(model.get(i), session.get(key(i)));
      }
      assertEquals(session.previewRoot(), session.freeze().root());
    }
  }

  private void act() {
    switch (random.nextInt(24)) {
      case 0 -> deleteStretch();
      case 1 -> savepoints.add(new Saved(session.savepoint(), new TreeMap<>(model)));
      case 2 -> endSavepoints();
      case 3, 4, 5, 6, 7 -> put(random.nextInt(KEYS));
      case 8, 9, 10, 11 -> openScan();
      case 12, 13, 14 -> session.previewRoot();
      default -> scans.stream().filter(scan -> random.nextBoolean()).forEach(Held::step);
    }
  }

  private void put(int number) {
    byte[] value = new byte[random.nextInt(1 << random.nextInt(13))];
    random.nextBytes(value);
    session.put(key(number), value);
    model.put(number, value);
  }

  private void deleteStretch() {
    int first = random.nextInt(KEYS);
    for (int i = Math.min(KEYS - 1, first + random.nextInt(100)); i >= first; i--) {
      session.delete(key(i));
      model.remove(i);
    }
  }

  private void endSavepoints() {
    if (savepoints.isEmpty()) {
      return;
    }
    int depth = Math.max(0, savepoints.size() - 1 - random.nextInt(2));
    Saved saved = savepoints.get(depth);
    if (random.nextBoolean()) {
      session.rollbackTo(saved.savepoint());
      model = saved.model();
    }
    session.release(saved.savepoint());
    savepoints.subList(depth, savepoints.size()).clear();
  }

  private void openScan() {
    int from = random.nextInt(2) * random.nextInt(KEYS);
    int to = random.nextBoolean() ? KEYS : from + random.nextInt(KEYS - from);
    KeyRange range = KeyRange.between(key(from), to == KEYS ? null : key(to));
    NavigableMap<Integer, byte[]> part = new TreeMap<>(model.subMap(from, true, to, false));
    scans.add(
        random.nextBoolean()
            ? new Held(session.scan(range), part.entrySet().iterator())
            : new Held(session.scan(range.reversed()), part.descendingMap().entrySet().iterator()));
    if (scans.size() > 8) {
      scans.remove(random.nextInt(scans.size()));
    }
  }

  private Root rootOfModel(Options options) {
    try (Nomt fresh = Nomt.inMemory(options);
        Session block = fresh.beginSession()) {
      model.forEach((number, value) -> block.put(key(number), value));
      return block.freeze().root();
    }
  }
}
