package dev.nomt4j.cli.keys;

import dev.nomt4j.Entry;
import dev.nomt4j.KeyRange;
import dev.nomt4j.Nomt;
import dev.nomt4j.Overlay;
import dev.nomt4j.Scan;
import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.NegativeAnswer;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.input.state.JamTrace;
import dev.nomt4j.cli.input.state.JamTrace.State;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;

/** Commits the steps of a JAM trace, each as the difference between its two states. */
final class TraceReplay {
  private final Nomt db;
  private final Console console;

  TraceReplay(Nomt db, Console console) {
    this.db = db;
    this.console = console;
  }

  /** A store of height 0 first gets the state that the step starts from. */
  void apply(JamTrace.Step step, InputFile file) {
    State before = step.before();
    if (db.head().height() == 0 && !before.entries().isEmpty()) {
      commit(before, file);
    } else if (!before.root().equals(db.head().root())) {
      throw new NegativeAnswer(
          "%s: root mismatch: its '%s' has the root %s, but the store has %s at height %s"
              .formatted(
                  file.name(), before.name(), before.root(), db.head().root(), db.head().height()));
    }
    if (step.after() != null) {
      commit(step.after(), file);
    }
  }

  private void commit(State state, InputFile file) {
    SortedMap<byte[], byte[]> changed = new TreeMap<>(state.entries());
    try (Session session = db.beginSession()) {
      try (Snapshot old = db.snapshot();
          Scan scan = old.scan(KeyRange.all())) {
        while (scan.hasNext()) {
          Entry entry = scan.next();
          byte[] value = changed.get(entry.key());
          if (value == null) {
            session.delete(entry.key());
          } else if (Arrays.equals(value, entry.value())) {
            changed.remove(entry.key());
          }
        }
      }
      changed.forEach(session::put);
      Overlay overlay = session.freeze();
      if (!overlay.root().equals(state.root())) {
        throw new NegativeAnswer(
            "%s: root mismatch: its '%s' has the root %s, but the keys and values lead to %s"
                .formatted(file.name(), state.name(), state.root(), overlay.root()));
      }
      console.println(db.commit(overlay));
    }
  }
}
