package dev.nomt4j;

import static dev.nomt4j.SampleKeys.key;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.allocator.internal.io.Bytes;
import dev.nomt4j.fixture.FixtureFolder;
import dev.nomt4j.internal.files.Tuning;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Format version 2, in which extents share pages, and when a store takes it. Nothing that {@link
 * #build} writes may ever change.
 */
class SharedPagesFixtureTest {
  private static final int[] LENGTHS = {2100, 2000, 4200, 4000, 2500, 70_000, 2017, 300_000, 8};
  private static final int KEYS = 2 * LENGTHS.length;
  private static final Tuning TUNING = Tuning.of(16 << 20);

  @TempDir Path directory;

  @Test
  void aStoreOpensAndGivesItsSharedPagesBack() throws Exception {
    FixtureFolder.of(2).unpack("shared-pages.zip", SharedPagesFixtureTest::build, directory);
    assertThat(version(Files.readAllBytes(directory.resolve("meta")))).isEqualTo(2);
    State state = State.empty();
    fill(Writes.into(state.keys()), Writes.into(state.aux()));
    state.keys().remove(key(1));
    try (Nomt db = Nomt.open(directory)) {
      for (int i = 0; i < KEYS; i++) {
        try (Snapshot snapshot = db.snapshot();
            Session session = db.beginSession()) {
          state.verify(snapshot);
          session.delete(key(i));
          state.keys().remove(key(i));
          session.commit();
        }
        db.checkpoint();
        assertThat(db.check().problems()).isEmpty();
      }
    }
  }

  @Test
  void aStoreKeepsVersionOneUntilTwoExtentsShareAPage() {
    SimulatedDisk disk = new SimulatedDisk(0);
    SimulatedDisk backup = new SimulatedDisk(0);
    try (Nomt db = Nomt.open(disk, Options.defaults(), TUNING)) {
      put(db, 8, 1900, 4000, 4000, 100 << 10, 128 << 10, 1 << 20);
      db.compact();
      put(db, 2100, 2100);
      db.checkpoint();
      assertThat(version(disk.bytes("meta"))).isEqualTo(1);
      db.backup(backup);
      assertThat(version(backup.bytes("meta"))).isEqualTo(2);
      assertThat(version(disk.bytes("meta"))).isEqualTo(1);
      db.compact();
      assertThat(version(disk.bytes("meta"))).isEqualTo(2);
    }
    assertThat(disk.isIdle()).isTrue();
  }

  private static Map<String, byte[]> build() {
    SimulatedDisk disk = new SimulatedDisk(0);
    try (Nomt db = Nomt.open(disk, Options.defaults().history(0), TUNING)) {
      try (Session session = db.beginSession()) {
        fill(Writes.into(session), Writes.into(session.aux()));
        session.commit();
      }
      db.compact();
      try (Session session = db.beginSession()) {
        session.delete(key(1)); // It leaves two pages that others still use.
        session.commit();
      }
    }
    Map<String, byte[]> files = new TreeMap<>();
    disk.list().forEach(name -> files.put(name, disk.bytes(name)));
    return files;
  }

  private static void fill(Writes state, Writes aux) {
    for (int i = 0; i < KEYS; i++) {
      byte[] value = new byte[LENGTHS[i % LENGTHS.length]];
      Arrays.fill(value, (byte) (i + 1));
      state.accept(key(i), value);
      aux.accept(key(i), Arrays.copyOf(value, 2100));
    }
  }

  private static void put(Nomt db, int... lengths) {
    try (Session session = db.beginSession()) {
      for (int i = 0; i < lengths.length; i++) {
        session.put(key(i), new byte[lengths[i]]);
      }
      session.commit();
    }
  }

  private static int version(byte[] file) {
    return Bytes.getInt(file, 8);
  }
}
