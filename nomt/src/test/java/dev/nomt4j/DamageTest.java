package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.OperationScript.Setup;
import dev.nomt4j.SeededChain.Version;
import dev.nomt4j.allocator.NewerFormatException;
import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.allocator.internal.io.Bytes;
import dev.nomt4j.trie.Scheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Damages each file of a store that was closed, and of one that was killed. {@code
 * -Dnomt4j.places=N} tries so many random places in each, besides those in its header.
 */
class DamageTest {
  private static final Setup SETUP = new Setup(Scheme.SHA256, 9, true, false);
  private static final int PLACES = Integer.getInteger("nomt4j.places", 20);
  private static final int PAGE_BYTES = 4096;

  private final Random random = new Random(1);
  private final Logs logs = new Logs();
  private SimulatedDisk original;
  private SimulatedDisk earlier;
  private Version head;
  private List<String> files;
  private String lastSegment;

  /** Where in that file the last record starts, if a crash has left it with no witness. */
  private int unwitnessed = Integer.MAX_VALUE;

  private int cases;

  @AfterEach
  void report(TestInfo test) {
    logs.close();
    System.out.println(cases + " cases: " + test.getTestMethod().orElseThrow().getName());
  }

  @ParameterizedTest(name = "killed: {0}")
  @ValueSource(booleans = {false, true})
  void aFlippedBitIsHarmlessOrNamedAndInTheLogAlwaysNamed(boolean killed) {
    build(killed);
    for (String file : files) {
      for (int place : places(file)) {
        List<String> errors = errorsOf(with(file, flipped(file, place)), fallBack(file, place));
        assertThat(errors).allMatch(error -> error.startsWith(damageIn(file)));
        if (file.startsWith("log-") && fallBack(file, place) == 0) {
          assertThat(errors).as("byte %d of %s", place, file).isNotEmpty();
        }
      }
    }
  }

  @Test
  void checkNamesThePlaceOfEveryPageThatIsReached() {
    build(false);
    long named = 0;
    for (int at = PAGE_BYTES; at < original.bytes("pages").length; at += PAGE_BYTES) {
      List<String> errors = errorsOf(with("pages", flipped("pages", at)), 0);
      for (String error : errors) {
        // A long value takes two pages, and is named by its first.
        assertThat(error)
            .containsAnyOf("at byte " + at + ":", "at byte " + (at - PAGE_BYTES) + ":");
      }
      named += errors.isEmpty() ? 0 : 1;
    }
    try (Nomt db = SETUP.openReadOnly(original)) {
      int spaceMapPages = 3; // The index, the bitmap and the counts of shared pages.
      assertThat(named).isEqualTo(db.check().pages() + spaceMapPages);
    }
  }

  @ParameterizedTest(name = "killed: {0}")
  @ValueSource(booleans = {false, true})
  void aTruncatedFileIsHarmlessOrNamed(boolean killed) {
    build(killed);
    for (String file : files) {
      // A crash may have cut the last segment anywhere after the checkpoint.
      boolean mayBeTorn = killed && file.equals(lastSegment);
      for (int size : places(file)) {
        SimulatedDisk disk = with(file, Arrays.copyOf(original.bytes(file), size));
        assertThat(errorsOf(disk, mayBeTorn ? 2 : 0))
            .allMatch(error -> error.startsWith(damageIn(file)));
      }
    }
  }

  @ParameterizedTest(name = "killed: {0}")
  @ValueSource(booleans = {false, true})
  void aFileThatIsMissingOrInAnothersPlaceIsNamed(boolean killed) {
    SimulatedDisk twin = build(killed);
    build(killed);
    for (String file : files) {
      assertThat(errorsOf(with(file, null), 0))
          .containsOnly(damageIn(file) + "0: the file is missing");
      assertThat(errorsOf(with(file, twin.bytes(file)), 0))
          .isNotEmpty()
          .allMatch(error -> error.contains("belongs to store"));
      for (String other : files.subList(0, files.indexOf(file))) {
        SimulatedDisk disk = with(file, original.bytes(other));
        disk.replace(other, original.bytes(file));
        assertThat(errorsOf(disk, 0))
            .isNotEmpty()
            .allMatch(
                error -> error.startsWith(damageIn(file)) || error.startsWith(damageIn(other)));
      }
    }
  }

  @Test
  void anOlderCopyOfAFileNeverBringsBackAnOlderHeight() {
    build(false);
    for (String file : earlier.list()) {
      errorsOf(with(file, earlier.bytes(file)), 0);
    }
    assertThat(errorsOf(with("pages", earlier.bytes("pages")), 0)).isNotEmpty();
  }

  @Test
  void aTornLastRecordIsDroppedAndLoggedAndTheLogGoesOn() {
    build(true);
    SimulatedDisk disk =
        with(lastSegment, Arrays.copyOf(original.bytes(lastSegment), unwitnessed + 50));
    Version below = head.below();
    SeededChain ledger = new SeededChain(below);
    OperationScript script = new OperationScript(SETUP, disk, ledger, 0);
    script.open();
    assertThat(logs.lines())
        .containsExactly(
            "FINE (simulated) drops a torn end of its log after height " + below.head().height());
    script.commit(2);
    script.reopen();
    script.verify();
    cases++;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aDamagedMetaSlotIsReportedAndThenMendedByOpeningForWriting(int slot) {
    build(false);
    SimulatedDisk disk = with("meta", flipped("meta", slot * PAGE_BYTES + 30));
    assertThat(errorsOf(disk, 0))
        .containsExactly(
            damageIn("meta") + slot * PAGE_BYTES + ": a meta slot does not match its checksum");
    SETUP.open(disk).close();
    assertThat(errorsOf(disk, 0)).isEmpty();
  }

  @Test
  void damagedHistoryCanBeLeftBehind() {
    build(false);
    SimulatedDisk disk = with(files.get(0), flipped(files.get(0), 200));
    try (Nomt db = Nomt.open(disk, Options.defaults().history(0), SETUP.tuning())) {
      assertThat(db.check().isSound()).isFalse();
      assertThatThrownBy(() -> db.backup(new SimulatedDisk(0)))
          .isInstanceOf(StoreDamagedException.class);
      db.compact();
      assertThat(db.check().problems()).isEmpty();
      assertThat(db.head()).isEqualTo(head.head());
    }
    cases++;
  }

  @Test
  void aStoreThatIsRefusedKeepsItsBytes() {
    build(true);
    for (String file : List.of("meta", "pages", lastSegment)) {
      byte[] newer = original.bytes(file);
      Bytes.putInt(newer, 8, 3);
      Bytes.putInt(newer, 28, Bytes.crc32c(newer, 0, 28));
      assertThatThrownBy(() -> openAndCompare(with(file, newer)))
          .isInstanceOf(NewerFormatException.class)
          .hasMessage(
              "(simulated)/%s has the newer format version 3; this release reads up to version 2",
              file);
    }
    assertThatThrownBy(
            () -> openAndCompare(with(lastSegment, flipped(lastSegment, unwitnessed - 1))))
        .isInstanceOf(StoreDamagedException.class);
  }

  private void openAndCompare(SimulatedDisk disk) {
    SimulatedDisk before = disk.afterKill(0);
    cases++;
    try {
      SETUP.open(disk);
    } finally {
      assertThat(disk.isIdle()).isTrue();
      assertThat(disk.list()).isEqualTo(before.list());
      disk.list().forEach(name -> assertThat(disk.bytes(name)).isEqualTo(before.bytes(name)));
    }
  }

  /** Makes a store of several segments, whose last one has the four records to replay. */
  private SimulatedDisk build(boolean killed) {
    SimulatedDisk disk = new SimulatedDisk(0);
    OperationScript script = new OperationScript(SETUP, disk, 3);
    script.open();
    script.commit(6);
    earlier = disk.afterKill(0);
    while (disk.list().size() < 6) {
      script.commit(1);
    }
    script.compact();
    script.commit(1);
    script.amend();
    script.amend();
    files = disk.list().stream().filter(name -> !name.equals("lock")).toList();
    lastSegment = files.get(files.indexOf("meta") - 1);
    int lastRecord = disk.bytes(lastSegment).length;
    script.commit(1);
    head = script.ledger.current();
    if (killed) {
      unwitnessed = lastRecord;
    } else {
      script.close();
    }
    assertThat(disk.list()).containsAll(files).hasSize(files.size() + 1);
    original = disk.afterKill(0);
    return original;
  }

  /**
   * Reads all of a store, which must give the right data or an error, and returns the errors. If
   * reading meets one, so must {@code check}.
   */
  private List<String> errorsOf(SimulatedDisk disk, int mayLoseCommits) {
    cases++;
    List<String> errors = new ArrayList<>();
    try (Nomt db = SETUP.openReadOnly(disk)) {
      errors.addAll(db.check().problems());
      try {
        if (mayLoseCommits == 0) {
          head.verify(db);
        } else {
          assertThat(db.head().height())
              .isGreaterThanOrEqualTo(head.head().height() - mayLoseCommits);
          assertThat(db.head()).isEqualTo(head.at(db.head().height()).head());
        }
      } catch (StoreDamagedException e) {
        assertThat(errors).as("what check has found").isNotEmpty();
        errors.add(e.getMessage());
      }
    } catch (StoreDamagedException e) {
      errors.add(e.getMessage());
    }
    assertThat(disk.isIdle()).isTrue();
    return errors;
  }

  private int fallBack(String file, int place) {
    return file.equals(lastSegment) && place >= unwitnessed ? 1 : 0;
  }

  /** Returns a byte of each field of the header, the last byte, and some random ones. */
  private int[] places(String file) {
    int size = original.bytes(file).length;
    IntStream fixed = IntStream.of(0, 7, 8, 12, 28, 32, 40, 48, 52, size - 112, size - 1);
    return IntStream.concat(fixed, random.ints(PLACES, 0, size)).toArray();
  }

  private byte[] flipped(String file, int place) {
    byte[] bytes = original.bytes(file);
    bytes[place] ^= (byte) (1 << random.nextInt(8));
    return bytes;
  }

  private SimulatedDisk with(String file, byte[] bytes) {
    SimulatedDisk disk = original.afterKill(0);
    disk.replace(file, bytes);
    return disk;
  }

  private static String damageIn(String file) {
    return SimulatedDisk.LOCATION + "/" + file + " is damaged at byte ";
  }
}
