package dev.nomt4j;

import static dev.nomt4j.SampleKeys.key;
import static dev.nomt4j.SampleKeys.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.internal.friend.SqlAccess;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SessionTest {
  private final Nomt db = Nomt.inMemory(Options.defaults());
  private final Session session = db.beginSession();

  @AfterEach
  void close() {
    db.close();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 64, 65, 1000, 1024, 5000})
  void noArrayThatPassesInOrOutCanChangeWhatIsStored(int length) {
    byte[] expected = new byte[length];
    for (KeyWriter space : List.of(session, session.aux())) {
      byte[] key = key(1);
      byte[] value = expected.clone();
      space.put(key, value);
      key[0] = 9;
      value[0] = 9;
      scribbleAndVerify(space, expected);
    }
    session.commit();
    for (int round = 0; round < 2; round++) {
      try (Snapshot snapshot = db.snapshot()) {
        scribbleAndVerify(snapshot, expected);
        scribbleAndVerify(snapshot.aux(), expected);
      }
      db.checkpoint();
    }
  }

  @Test
  void anEmptyValueIsNotAbsence() {
    session.put(key(1), new byte[0]);
    assertThat(session.commit().root()).isNotEqualTo(Root.EMPTY);
    try (Snapshot snapshot = db.snapshot()) {
      assertThat(snapshot.getAll(List.of(key(1), key(2)))).containsExactly(new byte[0], null);
    }
  }

  @Test
  void badKeysAndValuesAreRefusedByNameAndChangeNothing() {
    assertThatThrownBy(() -> session.put(new byte[31], value("x")))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessage("a blake3 key is 32 bytes, not 31");
    assertThatThrownBy(() -> session.aux().delete(new byte[1025]))
        .hasMessage("an aux key is at most 1024 bytes, not 1025");
    assertThatThrownBy(() -> session.put(key(1), new byte[Nomt.MAX_VALUE_BYTES + 1]))
        .hasMessageContaining("at most 64 MiB");
    assertThat(session.commit()).isEqualTo(new Head(1, Root.EMPTY));
    try (Nomt jam = Nomt.inMemory(Options.defaults().scheme(Scheme.JAM))) {
      assertThatThrownBy(() -> jam.snapshot().get(key(1)))
          .hasMessage("a jam key is 31 bytes, not 32");
    }
  }

  @Test
  void aSavepointEndsWithItsReleaseOrAnOuterRollback() {
    Savepoint outer = session.savepoint();
    Savepoint inner = session.savepoint();
    session.rollbackTo(outer);
    session.savepoint();
    assertThatThrownBy(() -> session.rollbackTo(inner)).hasMessageContaining("has ended");
    session.put(key(1), value("undone twice"));
    session.rollbackTo(outer);
    assertThat(session.previewRoot()).isEqualTo(Root.EMPTY);
    session.release(outer);
    assertThatThrownBy(() -> session.release(outer)).hasMessageContaining("has ended");
  }

  @Test
  void aScanShowsTheWritesBeforeItEvenIfTheyAreUndone() {
    Savepoint start = session.savepoint();
    session.put(key(1), value("short"));
    session.put(key(2), new byte[2000]);
    Scan scan = session.scan(KeyRange.all());
    session.put(key(1), value("later"));
    session.rollbackTo(start);
    session.put(key(3), value("other"));
    assertThat(scan.stream())
        .containsExactly(new Entry(key(1), value("short")), new Entry(key(2), new byte[2000]));
  }

  @Test
  void prefixesEndingInTheGreatestByteAreScannedWhole() {
    byte[][] keys = {{1}, {1, -1}, {1, -1, -1, 0}, {2}, {-1}, {-1, -1, 7}};
    for (byte[] key : keys) {
      session.aux().put(key, key);
    }
    assertThat(session.aux().scan(KeyRange.prefix(keys[1])).stream().map(Entry::key))
        .containsExactly(keys[1], keys[2]);
    assertThat(session.aux().scan(KeyRange.prefix(keys[4]).reversed()).stream().map(Entry::key))
        .containsExactly(keys[5], keys[4]);
  }

  @Test
  void hooksRunAtFreezeAndAtCommitUnlessUndone() {
    List<String> heard = new ArrayList<>();
    session.put(key(1), value("x"));
    SqlAccess.get()
        .beforeFreeze(
            session,
            () ->
                session
                    .aux()
                    .put(key(0), SqlAccess.get().subtreeHash(session, key(0), 0).toBytes()));
    SqlAccess.get().afterCommit(session, () -> heard.add("kept"));
    Savepoint savepoint = session.savepoint();
    SqlAccess.get().afterCommit(session, () -> heard.add("undone"));
    session.rollbackTo(savepoint);
    Overlay overlay = session.freeze();
    assertThat(heard).isEmpty();

    db.beginSession(overlay).commit();

    assertThat(heard).containsExactly("kept");
    assertThat(db.snapshot().aux().get(key(0))).isEqualTo(overlay.root().toBytes());
  }

  private static void scribbleAndVerify(KeyReader reader, byte[] expected) {
    Entry entry = reader.scan(KeyRange.all()).next();
    for (byte[] array :
        List.of(
            reader.get(key(1)),
            reader.getAll(List.of(key(1))).get(0),
            entry.key(),
            entry.value())) {
      Arrays.fill(array, (byte) 9);
    }
    assertThat(reader.get(key(1))).isEqualTo(expected);
  }

  @Test
  void rangesWithTheSameBoundsAndDirectionAreEqual() {
    KeyRange range = KeyRange.prefix(new byte[] {1, -1});
    KeyRange same = KeyRange.between(new byte[] {1, -1}, new byte[] {2});
    assertThat(range).isEqualTo(same).hasSameHashCodeAs(same).hasToString("[0x01ff..0x02)");
    assertThat(range.reversed()).isNotEqualTo(same).hasToString("[0x01ff..0x02) reversed");
    assertThat(KeyRange.between(new byte[] {1, -1}, null)).isNotEqualTo(same);
  }
}
