package dev.nomt4j;

import static dev.nomt4j.SampleKeys.key;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.trie.Scheme;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Scans miss no key when they leap over the deletes of earlier blocks, on any fork. */
class GapModelTest {
  private static final int KEYS = 400;

  /** The state has the first half of the numbers, and aux the second. */
  private record Block(Overlay overlay, BitSet present) {}

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void scansAgreeWithAModel(int seed) {
    Random random = new Random(seed);
    try (Nomt db = Nomt.inMemory(Options.defaults().scheme(Scheme.SHA256))) {
      List<Block> open = new ArrayList<>();
      open.add(new Block(db.beginSession().freeze(), new BitSet()));
      for (int step = 0; step < 200; step++) {
        Block parent = open.get(Math.max(0, open.size() - 1 - random.nextInt(3)));
        Session session = db.beginSession(parent.overlay);
        BitSet present = execute(session, (BitSet) parent.present.clone(), random);
        Block block =
            new Block(random.nextBoolean() ? session.freeze() : session.freezeAsync(), present);
        if (random.nextInt(10) == 0) {
          db.commit(block.overlay);
          open.clear();
        }
        open.add(block);
      }
    }
  }

  private static BitSet execute(Session session, BitSet before, Random random) {
    BitSet present = before;
    for (int transaction = random.nextInt(6); transaction > 0; transaction--) {
      Savepoint start = session.savepoint();
      BitSet saved = (BitSet) present.clone();
      int base = random.nextBoolean() ? 0 : KEYS;
      KeyWriter space = base == 0 ? session : session.aux();
      int first = random.nextInt(KEYS);
      boolean puts = random.nextInt(3) == 0;
      for (int i = first, end = Math.min(KEYS, first + (puts ? 2 : 60)); i < end; i++) {
        Writes.into(space).accept(key(i), puts ? new byte[1] : null);
        present.set(base + i, puts);
      }
      verifyScan(space, present.get(base, base + KEYS), random);
      if (random.nextInt(4) == 0) {
        session.rollbackTo(start);
        present = saved;
      }
      session.release(start);
    }
    return present;
  }

  private static void verifyScan(KeyReader space, BitSet present, Random random) {
    int from = random.nextInt(KEYS / 2);
    KeyRange range = KeyRange.between(key(from), null);
    boolean reverse = random.nextBoolean();
    List<Integer> found = new ArrayList<>();
    space
        .scan(reverse ? range.reversed() : range)
        .forEachRemaining(
            entry -> found.add(reverse ? 0 : found.size(), ByteBuffer.wrap(entry.key()).getInt()));
    assertThat(found).isEqualTo(present.stream().filter(i -> i >= from).boxed().toList());
  }
}
