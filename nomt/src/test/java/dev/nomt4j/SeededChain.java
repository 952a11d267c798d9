package dev.nomt4j;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.nomt4j.trie.Root;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;

/** The states that a store has been through, and so which of them a crash may leave. */
final class SeededChain {
  /**
   * One whole state.
   *
   * @param oldest where its history window starts
   * @param below the state that rolling back one commit gives
   */
  record Version(Head head, State state, long oldest, Version below) {
    static Version empty() {
      return new Version(new Head(0, Root.EMPTY), State.empty(), 0, null);
    }

    Version at(long height) {
      return head.height() == height ? this : below.at(height);
    }

    boolean isShownBy(Snapshot snapshot) {
      return head.equals(snapshot.head())
          && holds(state.keys(), snapshot)
          && holds(state.aux(), snapshot.aux());
    }

    /** Checks that a store is at this version, back to the start of its history. */
    void verify(Nomt db) {
      assertEquals(head, db.head());
      assertEquals(oldest, db.oldestHeight());
      for (long height : new long[] {head.height(), oldest}) {
        try (Snapshot snapshot = db.snapshotAt(height)) {
          if (!at(height).isShownBy(snapshot)) {
            throw new AssertionError("the state of height " + height + " is wrong");
          }
        }
      }
    }

    private static boolean holds(NavigableMap<byte[], byte[]> expected, KeyReader reader) {
      Scan scan = reader.scan(KeyRange.all());
      for (Map.Entry<byte[], byte[]> wanted : expected.entrySet()) {
        Entry found = scan.hasNext() ? scan.next() : null;
        if (found == null
            || !Arrays.equals(wanted.getKey(), found.key())
            || !Arrays.equals(wanted.getValue(), found.value())) {
          return false;
        }
      }
      return !scan.hasNext();
    }
  }

  /** From the last that is promised to be durable, to the last that the store was asked for. */
  private final List<Version> versions;

  /** The index of the version that the last call to return has left. */
  private int returned;

  SeededChain(Version start) {
    this(List.of(start), 0);
  }

  private SeededChain(List<Version> versions, int returned) {
    this.versions = new ArrayList<>(versions);
    this.returned = returned;
  }

  synchronized SeededChain copy() {
    return new SeededChain(versions, returned);
  }

  synchronized Version current() {
    return versions.get(returned);
  }

  /** Notes a state that the store is about to be asked for. */
  synchronized void intend(Version version) {
    versions.add(version);
  }

  synchronized void noteReturned() {
    returned = versions.size() - 1;
  }

  synchronized void noteDurable() {
    versions.subList(0, returned).clear();
    returned = 0;
  }

  /** Forgets the calls that returned without a sync, which only a kill must not lose. */
  synchronized SeededChain afterPowerLoss() {
    return new SeededChain(versions, 0);
  }

  /** Returns the version that a reopened store is at, or fails if it is at none that it may be. */
  synchronized Version find(Nomt db) {
    try (Snapshot snapshot = db.snapshot()) {
      for (int i = versions.size() - 1; i >= returned; i--) {
        if (versions.get(i).oldest == db.oldestHeight() && versions.get(i).isShownBy(snapshot)) {
          return versions.get(i);
        }
      }
    }
    List<Long> heights =
        versions.stream().skip(returned).map(version -> version.head.height()).toList();
    throw new AssertionError(db.head() + " is none of the states of heights " + heights);
  }
}
