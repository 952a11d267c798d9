package dev.nomt4j.bench.scaling;

import static dev.nomt4j.bench.scaling.Trial.key;
import static dev.nomt4j.bench.scaling.Trial.value;

import dev.nomt4j.KeyRange;
import dev.nomt4j.Nomt;
import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** An archive with more and more heights, each of which changes one hot key and a few others. */
final class ArchiveCases {
  private static final int HEIGHTS = 200;
  private static final int KEYS = 100;
  private static final int WRITES = 5;

  private ArchiveCases() {}

  static List<ScalingCase> all() {
    return List.of(
        eachHeight("archive/commits", ArchiveCases::commit),
        eachHeight("archive/snapshots", ArchiveCases::read),
        eachHeight("archive/pages-of-a-history", (db, height) -> db.history(key(0), height, 1)),
        eachHeight("archive/changes-of-each", Nomt::changes),
        eachHeight("archive/diffs", ArchiveCases::diff),
        eachHeight("archive/rollbacks-of-one", (db, height) -> db.rollback(1)),
        eachHeight("archive/pruned-after-each-commit", ArchiveCases::commitAndPrune));
  }

  private static ScalingCase eachHeight(String name, ObjIntConsumer<Nomt> step) {
    return new ScalingCase(
        name,
        HEIGHTS,
        trial -> {
          Nomt db = trial.own(Nomt.inMemory(Trial.OPTIONS.archive()));
          for (int height = 1; height <= trial.size; height++) {
            commit(db, height);
          }
          trial.repeat(i -> step.accept(db, i + 1));
        });
  }

  private static void commit(Nomt db, int number) {
    Session session = db.beginSession();
    session.put(key(0), value(number));
    for (int i = 0; i < WRITES; i++) {
      session.put(key((number * WRITES + i) % KEYS), value(number));
    }
    session.commit();
  }

  private static void read(Nomt db, int height) {
    try (Snapshot past = db.snapshotAt(height)) {
      past.get(key(0));
      past.prove(key(0));
      past.scan(KeyRange.prefix(key(0))).next();
    }
  }

  private static void diff(Nomt db, int height) {
    try (Snapshot before = db.snapshotAt(height - 1L);
        Snapshot after = db.snapshotAt(height)) {
      before.diff(after).forEach(change -> {});
    }
  }

  private static void commitAndPrune(Nomt db, int height) {
    commit(db, height);
    db.prune(height);
  }
}
