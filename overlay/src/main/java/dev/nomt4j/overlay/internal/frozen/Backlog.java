package dev.nomt4j.overlay.internal.frozen;

import dev.nomt4j.overlay.internal.layer.KeyFilter;
import dev.nomt4j.overlay.internal.layer.KeyHash;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.RunMerge;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.Changes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The committed changes that are not yet in the trees: for each space, a few sorted runs, oldest
 * first. It never changes, and any number of threads may read it.
 *
 * <p>Each commit adds a run, and runs of like size are then merged. So their number is about the
 * logarithm of the commits', and a key or trie page that changes often is held only a few times. A
 * checkpoint <em>seals</em> the runs that it will store, and later ones are not merged with those.
 */
public final class Backlog {
  /** What {@link #find} returns when no run speaks of a key, and so the tree must be asked. */
  public static final long UNKNOWN = -1;

  private static final int MIN_MERGED_RUNS = 4;

  /** A run, with a filter if its keys are not hashes, which a search would have to grope among. */
  private record Part(SortedRun run, long sizeBytes, @Nullable KeyFilter filter) {}

  /** What some commits in a row amount to, beside their runs. */
  private record Commits(int count, List<Layer> spilled) {
    static final Commits NONE = new Commits(0, List.of());

    Commits plus(Commits more) {
      return new Commits(
          count + more.count,
          more.spilled.isEmpty()
              ? spilled
              : Stream.concat(spilled.stream(), more.spilled.stream()).toList());
    }
  }

  private final KeyHash keyHash;
  private final Part[][] parts;

  /** For each space, how many of its runs are sealed. */
  private final int[] sealedRuns;

  private final Commits sealed;
  private final Commits open;
  private final long sizeBytes;

  Backlog(KeyHash keyHash) {
    this(
        keyHash,
        new Part[Space.ALL.size()][0],
        new int[Space.ALL.size()],
        Commits.NONE,
        Commits.NONE);
  }

  private Backlog(KeyHash keyHash, Part[][] parts, int[] sealedRuns, Commits sealed, Commits open) {
    this.keyHash = keyHash;
    this.parts = parts;
    this.sealedRuns = sealedRuns;
    this.sealed = sealed;
    this.open = open;
    long total = 0;
    for (Part[] ofSpace : parts) {
      for (Part part : ofSpace) {
        total += part.sizeBytes();
      }
    }
    sizeBytes = total;
  }

  /** Returns the number of commits. */
  public int depth() {
    return sealed.count() + open.count();
  }

  /** Returns what the runs take, on the heap or spilled. */
  public long sizeBytes() {
    return sizeBytes;
  }

  public int runCount(Space space) {
    return parts[space.index()].length;
  }

  /** Returns a run by its place, from the oldest on. */
  public SortedRun run(Space space, int place) {
    return parts[space.index()][place].run();
  }

  /** Returns the runs of a space, oldest first, in a new list. */
  public List<SortedRun> runs(Space space) {
    List<SortedRun> runs = new ArrayList<>();
    for (Part part : parts[space.index()]) {
      runs.add(part.run());
    }
    return runs;
  }

  /**
   * Returns the place of the newest run with a key in the high half, and the index there in the
   * low.
   */
  public long find(Space space, byte[] key, int offset, int length) {
    Part[] searched = parts[space.index()];
    long hash = space == Space.AUX && searched.length > 0 ? keyHash.of(key, offset, length) : 0;
    for (int place = searched.length - 1; place >= 0; place--) {
      KeyFilter filter = searched[place].filter();
      int index =
          filter == null || filter.mayHave(hash)
              ? searched[place].run().changes().indexOf(key, offset, length)
              : -1;
      if (index >= 0) {
        return (long) place << 32 | index;
      }
    }
    return UNKNOWN;
  }

  /**
   * Returns the newest runs of a space if they are worth merging, and take no more than some bytes.
   */
  public @Nullable Merge nextMerge(Space space, long maxBytes) {
    Part[] all = parts[space.index()];
    int first = all.length;
    long newerBytes = 0;
    for (int place = all.length - 1; place >= sealedRuns[space.index()]; place--) {
      long bytes = all[place].sizeBytes();
      if (all[place].run().blobs().isSpilled() || newerBytes + bytes > maxBytes) {
        break;
      }
      // Trie pages mostly replace each other, so it pays to merge large runs of them early.
      boolean early = space == Space.TRIE && newerBytes > maxBytes / 8 && bytes <= 2 * newerBytes;
      if (early || (all.length - place >= MIN_MERGED_RUNS && 2 * bytes <= newerBytes)) {
        first = place;
      }
      newerBytes += bytes;
    }
    return first == all.length
        ? null
        : new Merge(keyHash, space, Arrays.copyOfRange(all, first, all.length));
  }

  /** Some runs in a row, and then the one that is to replace them. */
  public static final class Merge {
    private final KeyHash keyHash;
    private final Space space;
    private final Part[] inputs;
    private @Nullable Part output;

    private Merge(KeyHash keyHash, Space space, Part[] inputs) {
      this.keyHash = keyHash;
      this.space = space;
      this.inputs = inputs;
    }

    public long sizeBytes() {
      return Stream.of(inputs).mapToLong(Part::sizeBytes).sum();
    }

    /** Does the work, on any thread and under no lock. */
    public void perform() {
      output = part(keyHash, RunMerge.flatten(space, Stream.of(inputs).map(Part::run).toList()));
    }
  }

  /** Returns the layers whose long cells must be retained. */
  List<Layer> spilled() {
    return open.spilled().isEmpty() ? sealed.spilled() : sealed.plus(open).spilled();
  }

  Backlog with(Layer layer) {
    Part[][] next = parts.clone();
    for (Space space : Space.ALL) {
      if (layer.run(space).changes().size() > 0) {
        Part[] old = parts[space.index()];
        next[space.index()] = Arrays.copyOf(old, old.length + 1);
        next[space.index()][old.length] = part(keyHash, layer.run(space));
      }
    }
    return new Backlog(
        keyHash,
        next,
        sealedRuns,
        sealed,
        open.plus(new Commits(1, layer.spilled ? List.of(layer) : List.of())));
  }

  /**
   * Returns this backlog with a merge's result, unless any of its runs has been sealed or has gone.
   */
  @SuppressWarnings("ReferenceEquality")
  Backlog with(Merge merge) {
    int space = merge.space.index();
    Part[] old = parts[space];
    int first = sealedRuns[space];
    while (first < old.length && old[first] != merge.inputs[0]) {
      first++;
    }
    int end = first + merge.inputs.length;
    if (end > old.length || old[end - 1] != merge.inputs[merge.inputs.length - 1]) {
      return this;
    }
    Part[][] next = parts.clone();
    next[space] = Arrays.copyOf(old, old.length - merge.inputs.length + 1);
    next[space][first] = Objects.requireNonNull(merge.output);
    System.arraycopy(old, end, next[space], first + 1, old.length - end);
    return new Backlog(keyHash, next, sealedRuns, sealed, open);
  }

  Backlog allSealed() {
    int[] counts = new int[parts.length];
    Arrays.setAll(counts, space -> parts[space].length);
    return new Backlog(keyHash, parts, counts, sealed.plus(open), Commits.NONE);
  }

  Backlog withoutSealed() {
    Part[][] next = new Part[parts.length][];
    Arrays.setAll(
        next, space -> Arrays.copyOfRange(parts[space], sealedRuns[space], parts[space].length));
    return new Backlog(keyHash, next, new int[parts.length], Commits.NONE, open);
  }

  void releaseSealed() {
    sealed.spilled().forEach(Layer::release);
  }

  Backlog emptied() {
    return new Backlog(keyHash);
  }

  private static Part part(KeyHash keyHash, SortedRun run) {
    if (run.space() != Space.AUX) {
      return new Part(run, run.sizeBytes(), null);
    }
    Changes changes = run.changes();
    KeyFilter filter = new KeyFilter(changes.size());
    for (int i = 0; i < changes.size(); i++) {
      filter.add(keyHash.of(changes.bytes(), changes.keyOffset(i), changes.keyLength(i)));
    }
    return new Part(run, run.sizeBytes() + KeyFilter.sizeBytes(changes.size()), filter);
  }
}
