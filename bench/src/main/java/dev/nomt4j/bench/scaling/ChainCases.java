package dev.nomt4j.bench.scaling;

import static dev.nomt4j.bench.scaling.Trial.key;

import dev.nomt4j.KeyRange;
import dev.nomt4j.Overlay;
import dev.nomt4j.Snapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** Chains that grow deep, forks that grow many, and history that grows long. */
final class ChainCases {
  private static final int DEPTH = 200;
  private static final int COMMITS = 200;

  // How many different keys the blocks write in turn.
  private static final int NEW_KEYS = Integer.MAX_VALUE;
  private static final int HOT_KEY = 1;

  private ChainCases() {}

  static List<ScalingCase> all() {
    return List.of(
        new ScalingCase("chain/depth", DEPTH, trial -> chain(trial, NEW_KEYS)),
        new ScalingCase("chain/depth-hot-key", DEPTH, trial -> chain(trial, HOT_KEY)),
        atTip("chain/gets-at-the-tip", (tip, i) -> tip.get(key(i))),
        atTip(
            "chain/scans-at-the-tip", (tip, i) -> tip.scan(KeyRange.between(key(i), null)).next()),
        atTip("chain/proofs-at-the-tip", (tip, i) -> tip.prove(key(i))),
        new ScalingCase("chain/hot-key-at-each-depth", DEPTH, ChainCases::hotKeyAtEachDepth),
        new ScalingCase("chain/queries", DEPTH, ChainCases::queries),
        new ScalingCase("chain/ancestor-statuses", DEPTH, trial -> tipOf(trial).ancestorStatuses()),
        new ScalingCase("chain/committed-at-once", DEPTH, trial -> trial.db.commit(tipOf(trial))),
        new ScalingCase("chain/committed-in-turn", DEPTH, ChainCases::committedInTurn),
        new ScalingCase("chain/dropped-from-the-tip", DEPTH, ChainCases::droppedFromTheTip),
        new ScalingCase("fork/made", 500, trial -> trial.repeat(i -> trial.block(null, 0, i))),
        new ScalingCase(
            "fork/made-and-dropped",
            500,
            trial -> trial.repeat(i -> trial.block(null, 0, i).drop())),
        new ScalingCase("fork/dropped-in-turn", 500, ChainCases::droppedInTurn),
        new ScalingCase("fork/read-in-turn", 500, ChainCases::readInTurn),
        new ScalingCase("fork/two-deep-ones-in-turn", DEPTH, ChainCases::twoInTurn),
        new ScalingCase("fork/defeated", 500, ChainCases::defeated),
        new ScalingCase("fork/dropped-on-a-deep-chain", DEPTH, ChainCases::droppedOnADeepChain),
        new ScalingCase("history/commits", COMMITS, trial -> commits(trial, NEW_KEYS)),
        new ScalingCase("history/commits-hot-key", COMMITS, trial -> commits(trial, HOT_KEY)),
        past("history/changes-of-each", trial -> trial.repeat(i -> trial.db.changes(i + 1L))),
        past("history/snapshot-of-the-oldest", trial -> trial.db.snapshotAt(0).close()),
        past("history/rollback-of-all", trial -> trial.db.rollback(trial.size)),
        past("history/rollbacks-of-one", trial -> trial.repeat(i -> trial.db.rollback(1))),
        large("history/listed-changes", trial -> trial.db.changes(1)),
        large("history/streamed-changes", trial -> trial.db.forEachChange(1, change -> {})),
        large("history/snapshot-before-changes", trial -> trial.db.snapshotAt(0).close()),
        large("history/undone-changes", trial -> trial.db.rollback(1)));
  }

  private static void twoInTurn(Trial trial) {
    Overlay[] tips = {trial.block(null, 0, 0), trial.block(null, 1, 0)};
    trial.repeat(i -> Arrays.setAll(tips, fork -> trial.block(tips[fork], fork, i)));
  }

  /** As many reads as the chain is deep. */
  private static ScalingCase atTip(String name, ObjIntConsumer<Snapshot> read) {
    return new ScalingCase(
        name,
        DEPTH,
        trial -> {
          try (Snapshot tip = trial.db.snapshot(tipOf(trial))) {
            trial.repeat(i -> read.accept(tip, i));
          }
        });
  }

  /** After many commits of one change. */
  private static ScalingCase past(String name, ScalingCase.Script script) {
    return new ScalingCase(
        name,
        COMMITS,
        trial -> {
          commits(trial, NEW_KEYS);
          trial.db.checkpoint();
          trial.start();
          script.run(trial);
        });
  }

  /** After one commit of many changes. */
  private static ScalingCase large(String name, ScalingCase.Script script) {
    return new ScalingCase(
        name,
        2000,
        trial -> {
          trial.load();
          trial.start();
          script.run(trial);
        });
  }

  private static List<Overlay> chain(Trial trial, int keys) {
    List<Overlay> chain = new ArrayList<>();
    trial.repeat(i -> chain.add(trial.block(i == 0 ? null : chain.get(i - 1), i % keys, i)));
    return chain;
  }

  /** Builds a chain, and only then starts the clock. */
  private static Overlay tipOf(Trial trial) {
    Overlay tip = chain(trial, NEW_KEYS).get(trial.size - 1);
    trial.start();
    return tip;
  }

  private static void commits(Trial trial, int keys) {
    trial.repeat(i -> trial.db.commit(trial.block(null, i % keys, i)));
  }

  private static List<Overlay> forks(Trial trial) {
    List<Overlay> forks = new ArrayList<>();
    trial.repeat(i -> forks.add(trial.block(null, 0, i)));
    return forks;
  }

  private static void hotKeyAtEachDepth(Trial trial) {
    readHotKey(trial, chain(trial, HOT_KEY));
  }

  private static void readInTurn(Trial trial) {
    readHotKey(trial, forks(trial));
  }

  private static void readHotKey(Trial trial, List<Overlay> overlays) {
    trial.repeat(
        i -> {
          try (Snapshot snapshot = trial.db.snapshot(overlays.get(i))) {
            snapshot.get(key(0));
          }
        });
  }

  private static void queries(Trial trial) {
    List<Overlay> chain = chain(trial, NEW_KEYS);
    trial.repeat(
        i -> {
          Overlay overlay = chain.get(i);
          overlay.validate();
          if (overlay.depth() != i + 1
              || overlay.isOrphaned()
              || overlay.allAncestorsCommitted() != (i == 0)) {
            throw new IllegalStateException(overlay + " is wrong about its ancestors");
          }
        });
  }

  private static void committedInTurn(Trial trial) {
    List<Overlay> chain = chain(trial, NEW_KEYS);
    trial.repeat(i -> trial.db.commit(chain.get(i)));
  }

  private static void droppedFromTheTip(Trial trial) {
    List<Overlay> chain = chain(trial, NEW_KEYS);
    trial.repeat(i -> chain.get(trial.size - 1 - i).drop());
  }

  private static void droppedInTurn(Trial trial) {
    List<Overlay> forks = forks(trial);
    trial.repeat(i -> forks.get(i).drop());
  }

  private static void defeated(Trial trial) {
    Overlay winner = forks(trial).get(0);
    trial.start();
    trial.db.commit(winner);
  }

  private static void droppedOnADeepChain(Trial trial) {
    Overlay tip = tipOf(trial);
    trial.repeat(i -> trial.block(tip, 0, i).drop());
  }
}
