package dev.nomt4j.internal.maintenance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.Session;
import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.allocator.internal.io.DiskVolume;
import dev.nomt4j.allocator.internal.page.PageRef;
import dev.nomt4j.allocator.internal.page.PageWriter;
import dev.nomt4j.allocator.internal.page.Placement;
import dev.nomt4j.beatree.internal.TreeRoot;
import dev.nomt4j.beatree.internal.TreeShape;
import dev.nomt4j.beatree.internal.TreeWriter;
import dev.nomt4j.internal.files.CheckpointRecord;
import dev.nomt4j.internal.files.OpenResources;
import dev.nomt4j.internal.files.Settings;
import dev.nomt4j.internal.files.StoreFiles;
import dev.nomt4j.internal.files.StoredTrees;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.internal.read.KeyValueChecks;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Stores whose checksums are all right and whose content is wrong, as a bug would leave them. */
class StoreCheckTest {
  private static final int KEYS = 10;
  private static final byte[] ROOT_PAGE = {0};

  @TempDir Path directory;
  private PageWriter writer;
  private List<TreeRoot> roots;

  @BeforeEach
  void create() {
    try (Nomt db = Nomt.open(directory, Options.defaults().scheme(Scheme.SHA256));
        Session session = db.beginSession()) {
      for (int i = 0; i < KEYS; i++) {
        session.put(key(i), new byte[100]);
      }
      session.commit();
    }
  }

  @Test
  void aSoundStoreIsCounted() {
    forge(() -> put(Space.AUX, key(0), new byte[9000]));
    try (Nomt db = Nomt.open(directory)) {
      assertThat(db.check()).isEqualTo(new CheckReportRecord(db.head(), KEYS, 1, 6, 1, List.of()));
    }
  }

  @Test
  void aLeakedPageIsFoundAndCompactionFreesIt() {
    forge(() -> writer.writeExtent(new byte[10], 0, 10));
    assertThat(problems()).singleElement().asString().endsWith("is neither reached nor free");
    try (Nomt db = Nomt.open(directory)) {
      db.compact();
    }
    assertThat(problems()).isEmpty();
  }

  @Test
  void aPageThatIsInUseAndFreeIsFound() {
    forge(() -> writer.free(root(Space.STATE).ref(), root(Space.STATE).length()));
    assertThat(problems()).singleElement().asString().endsWith("in use, but recorded as free");
  }

  @Test
  void aPageThatIsReachedTwiceIsFound() {
    forge(() -> roots.set(Space.AUX.index(), root(Space.STATE)));
    assertThat(problems()).singleElement().asString().endsWith("is reached twice");
  }

  @Test
  void aWrongCountOfAPagesExtentsIsFound() {
    forge(
        () -> {
          writer.packExtents();
          put(Space.AUX, key(0), new byte[2100]);
          writer.writeExtent(new byte[10], 0, 10);
        });
    assertThat(problems()).singleElement().asString().endsWith("but is recorded with 2");
  }

  @Test
  void keysOutOfOrderAreFound() {
    forge(
        () -> {
          put(Space.AUX, key(1), new byte[0]);
          put(Space.AUX, key(2), new byte[0]);
          TreeRoot leaf = root(Space.AUX);
          byte[] page = writer.pages().extent(leaf.ref(), PageRef.PAGE_BYTES);
          int at = page.length - 32;
          while (!Arrays.equals(page, at, at + 32, key(2), 0, 32)) {
            at--;
          }
          page[at] = 0;
          writer.free(leaf.ref(), leaf.length());
          long ref = writer.writeRun(page);
          roots.set(Space.AUX.index(), new TreeRoot(ref, leaf.length(), 0));
        });
    assertThat(problems()).singleElement().asString().containsAnyOf("out of order", "misses a key");
  }

  @Test
  void aWrongValueIsFoundAndNeitherRebuiltIntoTheTrieNorBackedUp(@TempDir Path copy) {
    forge(() -> put(Space.STATE, key(3), new byte[1]));
    assertThat(problems()).anyMatch(problem -> problem.contains("the values give the root"));
    try (Nomt db = Nomt.open(directory)) {
      assertThatThrownBy(() -> db.backup(copy)).isInstanceOf(StoreDamagedException.class);
      assertThatThrownBy(db::rebuildTrie).isInstanceOf(StoreDamagedException.class);
    }
  }

  @Test
  void aLongValueThatDoesNotMatchItsHashIsFound() {
    byte[] cell = KeyValueChecks.cellOf(Scheme.SHA256, Space.STATE, new byte[100], true);
    cell[cell.length - 1] = 1;
    forge(() -> put(Space.STATE, key(3), cell));
    assertThat(problems()).singleElement().asString().endsWith("does not match its hash");
  }

  @Test
  void aWrongTriePageIsFoundAndRebuilt() {
    forge(() -> put(Space.TRIE, ROOT_PAGE, new byte[8]));
    assertThat(problems()).singleElement().asString().endsWith("does not follow from the values");
    rebuild();
  }

  @Test
  void aStrayTriePageIsFoundAndRebuilt() {
    forge(() -> put(Space.TRIE, new byte[] {2, 4}, new byte[8]));
    assertThat(problems()).singleElement().asString().endsWith("trie pages that no key needs");
    rebuild();
  }

  @Test
  void anUnreadableTrieIsRebuiltEvenUnderCommitsThatHaveNotSettled() throws IOException {
    forge(() -> {});
    try (Nomt db = Nomt.open(directory, Options.defaults().memoryBudget(1 << 20));
        RandomAccessFile pages = new RandomAccessFile(directory.resolve("pages").toFile(), "rw");
        Session session = db.beginSession()) {
      session.put(key(KEYS), new byte[1]);
      session.commit();
      pages.seek(PageRef.position(root(Space.TRIE).ref()));
      pages.writeLong(-1);
      assertThat(db.check().problems()).singleElement().asString().contains("has checksum");
      db.rebuildTrie();
      assertThat(db.stats().unsettledOverlays()).isZero();
      assertThat(db.check().problems()).isEmpty();
    }
    assertThat(problems()).isEmpty();
  }

  /** The keys and lists are those of docs/format.md, for the keys that height 1 has added. */
  @ParameterizedTest
  @CsvSource({
    "02KEY, 00010209, at height 0 is not the log's",
    "02KEY, 0001, is malformed",
    "02KEY, 000700, wrongly ends at height 7",
    "02KEY, 01, for height 1 is missing",
    "010000000000000001, 00, the commit of height 1 is missing",
    "0400, 00, does not give the root of height 0",
    "09, 00, of no known kind"
  })
  void aWrongArchiveIsFoundAndBuiltAgainFromTheLog(String key, String list, String problem) {
    HexFormat hex = HexFormat.of();
    Nomt.open(directory, Options.defaults().archive()).close();
    forge(
        () ->
            put(
                Space.ALL.size(),
                hex.parseHex(key.replace("KEY", hex.formatHex(key(1)))),
                hex.parseHex(list)));
    assertThat(problems())
        .anyMatch(line -> line.contains("in the archive") && line.endsWith(problem));

    Nomt.open(directory, Options.defaults().dropArchive()).close();
    Nomt.open(directory, Options.defaults().archive()).close();
    assertThat(problems()).isEmpty();
  }

  private void rebuild() {
    try (Nomt db = Nomt.open(directory)) {
      assertThat(db.rebuildTrie()).isEqualTo(db.head());
    }
    assertThat(problems()).isEmpty();
  }

  private List<String> problems() {
    try (Nomt db = Nomt.open(directory, Options.defaults().readOnly(true))) {
      List<String> problems = db.check().problems();
      assertThat(problems).allMatch(line -> line.startsWith(directory + "/pages is damaged at"));
      return problems;
    }
  }

  /** Makes a checkpoint of whatever an action does to the pages and the roots. */
  private void forge(Runnable action) {
    Settings settings = new Settings(null, null, null, 1 << 20, false, false, false, true, false);
    try (OpenResources closer = new OpenResources()) {
      StoreFiles files =
          StoreFiles.open(new DiskVolume(directory), settings, Tuning.of(1 << 20), closer);
      CheckpointRecord opened = files.opened();
      writer = files.writer();
      roots = new ArrayList<>(opened.roots());
      writer.begin();
      action.run();
      StoredTrees base = StoredTrees.of(files.pages(), writer.commit(), roots, opened.point());
      files.meta().write(opened.next(base, opened.logStart()).encode());
    }
  }

  private void put(Space space, byte[] key, byte[] cell) {
    put(space.index(), key, cell);
  }

  private void put(int place, byte[] key, byte[] cell) {
    TreeWriter tree = new TreeWriter(writer, roots.get(place), TreeShape.DEFAULT, Placement.HOLES);
    tree.put(key, 0, key.length, cell, 0, cell.length);
    roots.set(place, tree.finish());
  }

  private TreeRoot root(Space space) {
    return roots.get(space.index());
  }

  private static byte[] key(int number) {
    byte[] key = new byte[32];
    key[0] = (byte) (number * 23);
    key[31] = 1;
    return key;
  }
}
