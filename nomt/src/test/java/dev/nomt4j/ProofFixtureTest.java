package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.nomt4j.fixture.FixtureFolder;
import dev.nomt4j.trie.Borsh;
import dev.nomt4j.trie.ChunkVerifier;
import dev.nomt4j.trie.KeyValue;
import dev.nomt4j.trie.Lookup;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.StatelessSession;
import dev.nomt4j.trie.VerifiedProof;
import dev.nomt4j.trie.Witness;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Proofs, a witness and an export of each format version, which every later release must accept.
 * All are of one small state, so neither {@link #key} nor {@link #value} may ever change.
 */
@ParameterizedClass
@MethodSource("dev.nomt4j.FixtureTest#versionsAndSchemes")
class ProofFixtureTest {
  /** The state holds the keys numbered below this, but for those that leave 4 when divided by 5. */
  private static final int KEYS = 40;

  private static final int[] VALUE_LENGTHS = {0, 1, 8, 32, 33, 200, 31};

  private final FixtureFolder folder;
  private final Scheme scheme;
  private Nomt db;
  private Snapshot snapshot;
  private Root root;

  ProofFixtureTest(FixtureFolder folder, Scheme scheme) {
    this.folder = folder;
    this.scheme = scheme;
  }

  @BeforeEach
  void buildTheState() throws Exception {
    db = Nomt.inMemory(Options.defaults().scheme(scheme));
    try (Session session = db.beginSession()) {
      entries(0, KEYS).forEach(entry -> session.put(entry.key(), entry.value()));
      session.commit();
    }
    snapshot = db.snapshot();
    root = storedRoot("root.txt", snapshot::root);
  }

  @AfterEach
  void close() {
    snapshot.close();
    db.close();
  }

  @Test
  void theSameKeysGiveTheSameRoot() {
    assertThat(snapshot.root()).isEqualTo(root);
  }

  @Test
  void aKeyIsProved() throws Exception {
    assertThat(verified("key.proof", snapshot.prove(key(5))).get(key(5))).isEqualTo(value(5));
  }

  @Test
  void anAbsenceIsProved() throws Exception {
    assertThat(verified("absence.proof", snapshot.prove(key(9))).lookup(key(9)))
        .isEqualTo(new Lookup.Absent(key(9)));
  }

  @Test
  void aRangeIsProved() throws Exception {
    Proof proof = snapshot.prove(KeyRange.between(key(11), key(22)));
    assertThat(verified("range.proof", proof).between(key(11), key(22))).isEqualTo(entries(11, 22));
  }

  @Test
  void keysAndARangeAreProvedTogether() throws Exception {
    List<byte[]> keys = List.of(key(0), key(4), key(14), key(24), key(39), key(KEYS + 10));
    Proof proof = snapshot.prove(keys, List.of(KeyRange.between(key(30), key(36))));
    VerifiedProof state = verified("mixed.proof", proof);
    assertThat(keys.stream().map(state::get))
        .containsExactly(value(0), null, null, null, null, null);
    assertThat(state.between(key(30), key(36))).isEqualTo(entries(30, 36));
  }

  @Test
  void chunksAddUpToTheState() throws Exception {
    ChunkVerifier verifier = new ChunkVerifier(scheme, root);
    List<Lookup.Present> received = new ArrayList<>();
    int chunks = 0;
    while (!verifier.isComplete()) {
      String name = "chunk-" + ++chunks + ".proof";
      byte[] chunk = stored(name, () -> snapshot.proveChunk(verifier.nextKey(), 1000).toBytes());
      received.addAll(verifier.accept(Proof.fromBytes(chunk)));
    }
    assertThat(chunks).isGreaterThan(1);
    assertThat(received).isEqualTo(entries(0, KEYS));
  }

  @Test
  void borshFormsAreReadAndWritten() throws Exception {
    assumeTrue(scheme != Scheme.JAM, "Rust NOMT has no such scheme");
    List<KeyValue> claims = List.of(new KeyValue(key(5), value(5)), new KeyValue(key(9), null));
    for (KeyValue claim : claims) {
      byte[] written = Borsh.toPathProof(snapshot.prove(claim.key()));
      byte[] path = stored(claim.value() == null ? "absence.borsh" : "key.borsh", () -> written);
      assertThat(Borsh.fromPathProof(scheme, path, claim).verify(root).get(claim.key()))
          .isEqualTo(claim.value());
      assertThat(written).isEqualTo(path);
    }
    byte[] written = Borsh.toMultiProof(snapshot.prove(List.of(key(5), key(9))));
    byte[] multi = stored("multi.borsh", () -> written);
    assertThat(Borsh.fromMultiProof(scheme, multi, claims).verify(root).keys())
        .containsExactly(new Lookup.Present(key(5), value(5)), new Lookup.Absent(key(9)));
    assertThat(written).isEqualTo(multi);
  }

  @Test
  void aWitnessReplaysItsBlock() throws Exception {
    Witness witness = Witness.fromBytes(stored("block.witness", this::recordABlock));
    Root after = storedRoot("root-after-block.txt", () -> db.head().root());
    assertThat(witness.replay(root)).isEqualTo(after);

    StatelessSession session = witness.verify(root);
    assertThat(session.get(key(5))).isEqualTo(value(5));
    assertThat(session.get(key(9))).isNull();
    assertThat(session.scan(key(11), key(17), false))
        .toIterable()
        .containsExactlyElementsOf(entries(11, 17));
    write(session::put, session::delete);
    assertThat(session.newRoot()).isEqualTo(after);
  }

  @Test
  void anExportIsImported() throws Exception {
    byte[] bytes = stored("state.export", this::export);
    ExportFile file = ExportFile.open(new ByteArrayInputStream(bytes));
    try (Nomt copy = Nomt.inMemory(Options.defaults().scheme(file.scheme()))) {
      file.importInto(copy, root);
      assertThat(copy.head()).isEqualTo(new Head(1, root));
      try (Snapshot imported = copy.snapshot();
          Scan scan = imported.scan(KeyRange.all())) {
        assertThat(scan.stream().map(entry -> new Lookup.Present(entry.key(), entry.value())))
            .isEqualTo(entries(0, KEYS));
      }
    }
  }

  private byte[] recordABlock() {
    try (Session session = db.beginRecordingSession()) {
      session.getAll(List.of(key(5), key(9)));
      try (Scan scan = session.scan(KeyRange.between(key(11), key(17)))) {
        scan.forEachRemaining(entry -> {});
      }
      write(session::put, session::delete);
      session.commit();
      return session.witness().toBytes();
    }
  }

  /** Replaces, inserts, and deletes a key with a sibling, a whole pair, and an absent key. */
  private void write(BiConsumer<byte[], byte[]> put, Consumer<byte[]> delete) {
    put.accept(key(5), value(6));
    put.accept(key(9), new byte[0]);
    IntStream.of(20, 30, 31, 34).forEach(number -> delete.accept(key(number)));
  }

  private byte[] export() throws Exception {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ExportFile.write(snapshot, out);
    return out.toByteArray();
  }

  /** Verifies a stored proof. While its version is the one written, it must equal a fresh one. */
  private VerifiedProof verified(String name, Proof fresh) throws Exception {
    byte[] bytes = stored(name, fresh::toBytes);
    if (folder.version() == FixtureFolder.CURRENT) {
      assertThat(fresh.toBytes()).as(name).isEqualTo(bytes);
    }
    return Proof.fromBytes(bytes).verify(root);
  }

  private byte[] stored(String name, Callable<byte[]> maker) throws Exception {
    return folder.bytes(FixtureFolder.nameOf(scheme) + "/" + name, maker);
  }

  private Root storedRoot(String name, Callable<Root> maker) throws Exception {
    String path = FixtureFolder.nameOf(scheme) + "/" + name;
    return Root.parse(folder.text(path, () -> maker.call() + "\n").strip());
  }

  private List<Lookup.Present> entries(int from, int to) {
    return IntStream.range(from, to)
        .filter(number -> number % 5 != 4)
        .mapToObj(number -> new Lookup.Present(key(number), value(number)))
        .toList();
  }

  /** Keys ascend with their numbers, in pairs that differ only in their last bit. */
  private byte[] key(int number) {
    byte[] key = new byte[scheme.keyLength()];
    key[0] = (byte) (number / 2 * 9);
    key[key.length - 1] = (byte) (number % 2);
    return key;
  }

  private static byte[] value(int number) {
    byte[] value = new byte[VALUE_LENGTHS[number % VALUE_LENGTHS.length]];
    Arrays.fill(value, (byte) (number + 1));
    return value;
  }
}
