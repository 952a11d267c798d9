package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.Overlay.Status;
import dev.nomt4j.allocator.internal.io.MemoryVolume;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.internal.friend.SqlAccess;
import dev.nomt4j.trie.Scheme;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random trees of forks against a plain model. {@code -Dnomt4j.seeds=N} runs more seeds. */
class ForkModelTest {
  private static final int HISTORY = 7;

  private static final class Block {
    Overlay overlay;
    Block parent;
    State state;
    Status status = Status.FROZEN;

    boolean descendsFrom(Block ancestor) {
      return this == ancestor || (parent != null && parent.descendsFrom(ancestor));
    }
  }

  private record Held(Snapshot snapshot, State state) {}

  private final MemoryVolume volume = new MemoryVolume();
  private final List<State> chain = new ArrayList<>(List.of(State.empty()));
  private final List<Block> blocks = new ArrayList<>();
  private final List<Held> held = new ArrayList<>();
  private Scheme scheme;
  private StoreWorkload work;
  private Random random;
  private Nomt db;
  private boolean archive;
  private int oldest;
  private int deletePercent;

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("nomt4j.seeds", 12));
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void agreesWithTheModelOnEveryValueScanRootAndStatus(long seed) {
    scheme = Scheme.values()[(int) (seed % 3)];
    work = new StoreWorkload(seed, scheme, seed % 4 == 0 ? 900 : 150);
    random = work.random;
    archive = seed % 2 == 1;
    open();
    for (int step = 0; step < 220; step++) {
      deletePercent = step / 55 % 2 == 0 ? 15 : 85;
      switch (random.nextInt(22)) {
        case 0 -> drop();
        case 1 -> rollback();
        case 2, 3 -> hold();
        case 4, 20 -> readHistory();
        case 5 -> maintain();
        case 6, 7, 8, 9, 10 -> commit();
        case 21 -> catchUp();
        default -> build();
      }
      blocks.forEach(block -> assertThat(block.overlay.status()).isEqualTo(block.status));
      assertThat(db.head().height()).isEqualTo(height());
      assertThat(db.oldestHeight()).isEqualTo(oldest);
    }
    reopen();
    db.close();
  }

  private void open() {
    Options defaults = Options.defaults().scheme(scheme);
    Options options = archive ? defaults.archive() : defaults.dropArchive().history(HISTORY);
    moveWindow();
    Tuning usual = StoreWorkload.tiny(random.nextBoolean(), random.nextBoolean());
    // Each cache is absent, tiny or large: a stale row or bucket would be a wrong root.
    List<Long> sizes = List.of(0L, 8L << 10, 16L << 20);
    long rows = work.pick(sizes);
    long buckets = work.pick(sizes);
    db =
        Nomt.open(
            volume,
            options,
            new Tuning(
                usual.shape(),
                usual.threshold(),
                usual.cacheBytes() + rows + buckets,
                usual.checkpointBytes(),
                random.nextBoolean() ? 5 : 40,
                usual.replayBytes(),
                usual.segmentBytes(),
                usual.background(),
                rows,
                buckets));
  }

  private void build() {
    Block block = new Block();
    block.parent = random.nextInt(4) == 0 ? null : pickFrozen();
    block.state = (block.parent == null ? chain.get(height()) : block.parent.state).copy();
    try (Session session =
        block.parent == null ? db.beginSession() : db.beginSession(block.parent.overlay)) {
      block.state = execute(session, block.state, 0);
      block.overlay = random.nextBoolean() ? session.freeze() : session.freezeAsync();
    }
    if (random.nextBoolean()) {
      assertThat(block.overlay.root()).isEqualTo(block.state.root(scheme));
    }
    blocks.add(block);
  }

  /** Runs nested transactions, and undoes some. */
  private State execute(Session session, State before, int depth) {
    State state = before;
    for (int i = random.nextInt(4); i > 0; i--) {
      work.write(
          session, state, random.nextInt(random.nextInt(30) == 0 ? 2500 : 25), deletePercent);
      if (random.nextInt(3) == 0) {
        work.read(session, session.aux(), state);
      }
      if (random.nextInt(12) == 0) {
        assertThat(session.previewRoot()).isEqualTo(state.root(scheme));
      }
      if (depth < 2 && random.nextBoolean()) {
        Savepoint savepoint = session.savepoint();
        State inner = execute(session, state.copy(), depth + 1);
        if (random.nextBoolean()) {
          session.rollbackTo(savepoint);
        } else {
          state = inner;
        }
        if (random.nextInt(4) > 0) {
          session.release(savepoint);
        }
      }
    }
    return state;
  }

  private void commit() {
    Block tip = pickFrozen();
    if (tip != null) {
      assertThat(random.nextBoolean() ? db.commit(tip.overlay) : db.commitAsync(tip.overlay).join())
          .isEqualTo(new Head(tip.overlay.height(), tip.state.root(scheme)));
      for (Block block : blocks) {
        if (block.status == Status.FROZEN && tip.descendsFrom(block)) {
          block.status = Status.COMMITTED;
          chain.add(block.state);
        } else if (block.status == Status.FROZEN && !block.descendsFrom(tip)) {
          block.status = Status.DROPPED;
        }
      }
      blocks.stream().filter(block -> block.parent == tip).forEach(block -> block.parent = null);
      moveWindow();
    }
  }

  private void moveWindow() {
    oldest = archive ? oldest : Math.max(oldest, height() - HISTORY);
  }

  private void prune() {
    int height = random.nextInt(height() + 1);
    oldest = Math.max(oldest, height);
    assertThat(db.prune(height)).isEqualTo(oldest);
  }

  private void drop() {
    Block victim = pickFrozen();
    if (victim != null) {
      victim.overlay.drop();
      blocks.stream().filter(b -> b.descendsFrom(victim)).forEach(b -> b.status = Status.DROPPED);
      assertThatThrownBy(() -> db.commit(victim.overlay)).isInstanceOf(StaleOverlayException.class);
    }
  }

  private void rollback() {
    int commits = 1 + random.nextInt(4);
    if (height() - commits < oldest) {
      assertThatThrownBy(() -> db.rollback(commits)).hasMessageContaining("history window");
      return;
    }
    chain.subList(chain.size() - commits, chain.size()).clear();
    assertThat(db.rollback(commits).root()).isEqualTo(chain.get(height()).root(scheme));
    for (Block block : blocks) {
      if (block.status == Status.FROZEN || block.overlay.height() > height()) {
        block.status = Status.DROPPED;
      }
    }
  }

  /** Syncs to the state of a fork, with a pause after each proof. The fork itself is dropped. */
  private void catchUp() {
    Block tip = pickFrozen();
    if (tip == null || random.nextInt(3) > 0) {
      return;
    }
    Head target = new Head(height() + 1 + random.nextInt(3), tip.overlay.root());
    if (archive && oldest < height()) {
      assertThatThrownBy(() -> db.resumeSync(target))
          .hasMessageContaining("prune(" + height() + ")");
      db.prune(height());
    }
    try (Snapshot since = db.snapshot();
        Snapshot source = db.snapshot(tip.overlay)) {
      chain.get(height()).verifyDiff(since, tip.state, source);
      while (!db.head().equals(target)) {
        try (ResumableSync sync = db.resumeSync(target);
            SyncRequest request = sync.nextRequest()) {
          if (request == null) {
            sync.finish();
          } else {
            sync.accept(source.proveChanges(since, request.firstKey(), 20_000).toBytes());
          }
        }
      }
    }
    State state = new State(tip.state.keys(), chain.get(height()).aux());
    chain.addAll(Collections.nCopies((int) target.height() - height(), state));
    oldest = height();
    blocks.stream().filter(b -> b.status == Status.FROZEN).forEach(b -> b.status = Status.DROPPED);
  }

  private void hold() {
    Block block = pickFrozen();
    held.add(
        block == null
            ? new Held(db.snapshot(), chain.get(height()))
            : new Held(db.snapshot(block.overlay), block.state));
    if (held.size() > 4) {
      release(held.remove(random.nextInt(held.size())));
    }
  }

  private void release(Held view) {
    try (Snapshot snapshot = view.snapshot()) {
      view.state().verify(snapshot);
      work.read(snapshot, snapshot.aux(), view.state());
      work.prove(snapshot, view.state());
    }
  }

  private void readHistory() {
    int height = oldest + random.nextInt(height() - oldest + 1);
    held.add(new Held(db.snapshotAt(height), chain.get(height)));
    assertThat(db.headAt(height).root()).isEqualTo(chain.get(height).root(scheme));
    int limit = random.nextInt(6);
    byte[] key = work.key();
    assertThat(db.history(key, height, limit))
        .isEqualTo(State.versions(chain, State::keys, key, height, oldest, limit));
    if (height > oldest) {
      State before = chain.get(height - 1);
      State replayed = before.copy();
      for (Change change : db.changes(height)) {
        var space = change.aux() ? replayed.aux() : replayed.keys();
        assertThat(change.before()).isEqualTo(space.get(change.key()));
        space.compute(change.key(), (unused, value) -> change.after());
      }
      assertThat(replayed.root(scheme)).isEqualTo(chain.get(height).root(scheme));
    }
  }

  private void maintain() {
    switch (random.nextInt(7)) {
      case 0 -> reopen();
      case 1 -> db.rebuildTrie();
      case 2 -> amend();
      case 4, 5 -> prune();
      case 3 -> {
        held.forEach(this::release);
        held.clear();
        db.compact();
      }
      default -> assertThat(db.check().problems()).isEmpty();
    }
  }

  private void amend() {
    State state = chain.get(height()).copy();
    try (Session session = db.beginSession()) {
      byte[] key = work.bytes(2);
      session.aux().put(key, key);
      state.aux().put(key, key);
      SqlAccess.get().amend(session);
    }
    chain.set(height(), state);
    blocks.stream().filter(b -> b.status == Status.FROZEN).forEach(b -> b.status = Status.DROPPED);
  }

  private void reopen() {
    held.forEach(this::release);
    held.clear();
    blocks.clear();
    db.close();
    archive ^= random.nextInt(3) == 0;
    open();
    assertThat(db.isArchive()).isEqualTo(archive);
    assertThat(db.check().problems()).isEmpty();
    assertThat(db.stats().keys()).isEqualTo(chain.get(height()).keys().size());
    release(new Held(db.snapshot(), chain.get(height())));
  }

  private Block pickFrozen() {
    List<Block> frozen = blocks.stream().filter(block -> block.status == Status.FROZEN).toList();
    return frozen.isEmpty() ? null : work.pick(frozen);
  }

  private int height() {
    return chain.size() - 1;
  }
}
