package dev.nomt4j.overlay.internal.frozen;

import dev.nomt4j.overlay.internal.layer.KeyHash;
import dev.nomt4j.overlay.internal.layer.KeySort;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.LoadSink;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds, in constant time, the layer of a chain that holds a key of one space. All forks share it.
 *
 * <pre>
 * slot:     20-bit fingerprint | version
 * version:  20-bit member number | 24-bit index in that member's changes
 * </pre>
 *
 * <p>A slot names the newest version that has its fingerprint, and each version links to the next
 * older. Ancestors are added before their descendants, so the first version that is in the reader's
 * chain and has the key is the answer.
 *
 * <p>The index only grows, which lets one writer work beside any number of readers with no lock.
 * When it is full or mostly dead, the {@link OverlayTree} starts a new one, and open chains keep
 * theirs. It refers to no layer's data, so it keeps none alive.
 */
final class AncestorIndex {
  static final long UNKNOWN = -1;

  /** The answer for a key that so many other layers have that searching the chain is quicker. */
  static final long CROWDED = -2;

  private static final int MAX_SKIPPED = 32;

  private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(long[].class);
  private static final int INDEX_BITS = KeySort.NUMBER_BITS;
  private static final int VERSION_BITS = INDEX_BITS + 20;
  private static final long VERSION_MASK = (1L << VERSION_BITS) - 1;
  private static final int INDEX_MASK = (1 << INDEX_BITS) - 1;
  private static final int MAX_MEMBERS = 1 << (VERSION_BITS - INDEX_BITS);
  private static final int BATCH = 64;

  private static final class Member {
    private static final long[] NO_LINKS = {};

    final long id;
    final long sequence;

    /** For each change, the next older version or 0. It is made when the first is needed. */
    volatile long[] older = NO_LINKS;

    Member(Layer layer) {
      id = layer.id;
      sequence = layer.sequence;
    }
  }

  private final Space space;
  private final KeyHash keyHash;
  private final long[] slots;
  private final @Nullable IntFunction<long[]> newLinks;
  private volatile Member[] members = new Member[8];

  /** Member 0 does not exist, so no version is 0. */
  private int memberCount = 1;

  private long versionCount;

  /** Makes an index with room for at least 1.4 times so many changes. */
  AncestorIndex(Space space, KeyHash keyHash, long changes) {
    this(space, keyHash, changes, null);
  }

  /** As the other, with a source of link arrays that a test can make fail. */
  AncestorIndex(
      Space space, KeyHash keyHash, long changes, @Nullable IntFunction<long[]> newLinks) {
    this.newLinks = newLinks;
    this.space = space;
    this.keyHash = keyHash;
    slots = new long[Math.toIntExact(2 * changes + 64)];
  }

  long versionCount() {
    return versionCount;
  }

  boolean hasRoomFor(Layer layer) {
    return hasRoomFor(layer.run(space).changes().size());
  }

  boolean hasRoomFor(int changes) {
    long total = versionCount + changes;
    return total <= slots.length * 7L / 10 && memberCount < MAX_MEMBERS;
  }

  /** Adds a layer. If memory runs out halfway, its versions are counted, and are in no chain. */
  void add(Layer layer) {
    Changes changes = layer.run(space).changes();
    if (changes.size() == 0) {
      return;
    }
    versionCount += changes.size();
    Member member = new Member(layer);
    Member[] grown =
        memberCount < members.length ? members : Arrays.copyOf(members, 2 * memberCount);
    grown[memberCount] = member;
    members = grown;
    long firstVersion = (long) memberCount++ << INDEX_BITS;
    long[] hashes = new long[Math.min(BATCH, changes.size())];
    for (int first = 0; first < changes.size(); first += BATCH) {
      // Hashing first keeps the loop that touches the slots short, so that its misses overlap.
      int count = Math.min(BATCH, changes.size() - first);
      for (int i = 0; i < count; i++) {
        int index = first + i;
        hashes[i] = keyHash.of(changes.bytes(), changes.keyOffset(index), changes.keyLength(index));
      }
      for (int i = 0; i < count; i++) {
        LoadSink.use(slots[home(hashes[i])]);
      }
      for (int i = 0; i < count; i++) {
        insert(member, changes.size(), hashes[i], firstVersion + first + i);
      }
    }
  }

  /**
   * Looks for a key in consecutive layers, all of which have been added.
   *
   * @return the layer's place in the high half and the change's index in the low, {@link #UNKNOWN}
   *     or {@link #CROWDED}
   */
  long find(Layer[] chain, byte[] key, int offset, int length, long hash) {
    for (long version = firstIn(chain, newestVersion(hash));
        version != 0;
        version = firstIn(chain, older(version))) {
      if (version == CROWDED) {
        return CROWDED;
      }
      int place = (int) placeOf(chain, version);
      int index = (int) version & INDEX_MASK;
      Changes changes = chain[place].run(space).changes();
      int from = changes.keyOffset(index);
      int to = from + changes.keyLength(index);
      if (Arrays.equals(changes.bytes(), from, to, key, offset, offset + length)) {
        return (long) place << 32 | index;
      }
    }
    return UNKNOWN;
  }

  /** Loads what finding some hashes will read, a stage at a time, so that the misses overlap. */
  void prefetch(Layer[] chain, long[] hashes, int from, int to) {
    long sum = 0;
    for (int i = from; i < to; i++) {
      sum += slots[home(hashes[i])];
    }
    Changes[] lists = new Changes[to - from];
    int[] indexes = new int[lists.length];
    int count = 0;
    for (int i = from; i < to; i++) {
      long version = firstIn(chain, newestVersion(hashes[i]));
      if (version > 0) {
        lists[count] = chain[(int) placeOf(chain, version)].run(space).changes();
        indexes[count++] = (int) version & INDEX_MASK;
      }
    }
    for (int i = 0; i < count; i++) {
      sum += lists[i].keyOffset(indexes[i]);
    }
    for (int i = 0; i < count; i++) {
      sum += lists[i].touch(indexes[i], indexes[i] + 1);
    }
    LoadSink.use(sum);
  }

  /** Returns the first version from a given one on whose layer is in the chain, 0, or CROWDED. */
  private long firstIn(Layer[] chain, long newest) {
    int skipped = 0;
    for (long version = newest; version != 0; version = older(version)) {
      long place = placeOf(chain, version);
      if (place >= 0 && place < chain.length && chain[(int) place].id == memberOf(version).id) {
        return version;
      }
      if (++skipped > MAX_SKIPPED) {
        return CROWDED;
      }
    }
    return 0;
  }

  private long placeOf(Layer[] chain, long version) {
    return memberOf(version).sequence - chain[0].sequence;
  }

  private long older(long version) {
    long[] older = memberOf(version).older;
    return older.length == 0 ? 0 : older[(int) version & INDEX_MASK];
  }

  private Member memberOf(long version) {
    return members[(int) (version >>> INDEX_BITS)];
  }

  private long newestVersion(long hash) {
    for (int slot = home(hash); ; slot = next(slot)) {
      long word = (long) SLOT.getAcquire(slots, slot);
      if (word == 0 || matches(word, hash)) {
        return word & VERSION_MASK;
      }
    }
  }

  private void insert(Member member, int changeCount, long hash, long version) {
    int slot = home(hash);
    while (slots[slot] != 0 && !matches(slots[slot], hash)) {
      slot = next(slot);
    }
    if (slots[slot] != 0) {
      if (member.older.length == 0) {
        member.older = newLinks == null ? new long[changeCount] : newLinks.apply(changeCount);
      }
      member.older[(int) version & INDEX_MASK] = slots[slot] & VERSION_MASK;
    }
    SLOT.setRelease(slots, slot, (hash & ~VERSION_MASK) | version);
  }

  private static boolean matches(long word, long hash) {
    return (word ^ hash) >>> VERSION_BITS == 0;
  }

  private int home(long hash) {
    return (int) (((hash & 0xFFFFFFFFL) * slots.length) >>> 32);
  }

  private int next(int slot) {
    return slot + 1 == slots.length ? 0 : slot + 1;
  }
}
