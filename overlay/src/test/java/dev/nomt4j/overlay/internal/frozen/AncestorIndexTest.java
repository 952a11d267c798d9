package dev.nomt4j.overlay.internal.frozen;

import static dev.nomt4j.overlay.internal.layer.HexChanges.bytes;
import static dev.nomt4j.overlay.internal.layer.HexChanges.keys;
import static dev.nomt4j.overlay.internal.layer.HexChanges.pick;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.nomt4j.overlay.internal.layer.HexChanges;
import dev.nomt4j.overlay.internal.layer.KeyHash;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.Changes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

/** Chains that share one index, each against a map from its keys to their newest cells. */
@PropertyDefaults(tries = 5, shrinking = ShrinkingMode.OFF)
class AncestorIndexTest {
  private static final int FINGERPRINT_BITS = 20;

  private KeyHash keyHash = new KeyHash(1, 2);

  @Property(seed = "1")
  void everyForkSeesItsNewestAncestorAndNoRival(@ForAll long seed) {
    Random random = new Random(seed);
    verifyForks(random, keys(random, random.nextInt(20), 300), 150, 1000);
  }

  @Property(seed = "2")
  void aHotKeyHasItsOwnVersionInEachFork(@ForAll long seed) {
    Random random = new Random(seed);
    verifyForks(random, keys(random, 0, 2), 8, 100);
  }

  @Property(seed = "3")
  void keysWithTheSameHashAreToldApart(@ForAll long seed) {
    keyHash = new KeyHash(0, 0);
    assertThat(hash("0102")).as("without a seed, short keys collide").isEqualTo(hash("0304"));
    Random random = new Random(seed);
    verifyForks(random, keys(random, 0, 60), 20, 100);
  }

  @Property(seed = "4", tries = 2)
  void keysWithTheSameFingerprintAreToldApart(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> twins = new ArrayList<>();
    Map<Long, String> byFingerprint = new HashMap<>();
    while (twins.size() < 24) {
      String key = HexChanges.cell(random, 8);
      String twin = byFingerprint.put(hash(key) >>> (Long.SIZE - FINGERPRINT_BITS), key);
      twins.addAll(twin == null ? List.of() : List.of(key, twin));
    }
    // Twins meet only if one probes past the other, which takes the smallest index and some luck.
    for (int round = 0; round < 30; round++) {
      List<String> keys = new ArrayList<>(twins);
      keys.addAll(keys(random, 4, 20));
      verifyForks(random, keys, 20, 0);
    }
  }

  @Property(seed = "5")
  void siblingsSeeTheirParentAndNotEachOther(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> keys = keys(random, 0, 20);
    AncestorIndex index = new AncestorIndex(Space.STATE, keyHash, 400);
    List<ModelledChain> family = new ArrayList<>();
    family.add(ModelledChain.EMPTY.with(random, keys.subList(0, 10)));
    while (family.size() < 40) {
      family.add(family.get(0).with(random, some(random, keys, 10)));
    }
    family.forEach(chain -> index.add(chain.top()));
    family.forEach(chain -> verify(index, chain, keys));
  }

  @Property(seed = "6")
  void aFullIndexHoldsWhatItPromisedAndStillFindsNothingForOtherKeys(@ForAll long seed) {
    Random random = new Random(seed);
    int promised = random.nextInt(200);
    AncestorIndex index = new AncestorIndex(Space.STATE, keyHash, promised);
    List<String> keys = Stream.generate(() -> HexChanges.cell(random, 32)).limit(600).toList();
    ModelledChain full = ModelledChain.EMPTY;
    for (String key : keys) {
      ModelledChain next = full.with(random, List.of(key));
      if (!index.hasRoomFor(next.top())) {
        break;
      }
      index.add(next.top());
      full = next;
    }
    assertThat(index.versionCount())
        .isEqualTo(full.layers.length)
        .isBetween(promised * 14L / 10, promised * 14L / 10 + 64);
    verify(index, full, keys);
  }

  @Property(seed = "7", tries = 3)
  void aReaderBesideTheWriterSeesOnlyItsOwnChain(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> keys = keys(random, 0, 8);
    List<ModelledChain> chains = new ArrayList<>(List.of(ModelledChain.EMPTY.with(random, keys)));
    while (chains.size() < 1000) {
      chains.add(pick(random, chains).with(random, some(random, keys, 16)));
    }
    for (int round = 0; round < 10; round++) {
      AncestorIndex index = new AncestorIndex(Space.STATE, keyHash, 8 * chains.size());
      index.add(chains.get(0).top());
      AtomicInteger added = new AtomicInteger(1);
      Runnable writing =
          () -> {
            for (; added.get() < chains.size(); added.incrementAndGet()) {
              index.add(chains.get(added.get()).top());
            }
          };
      CompletableFuture<Void> writer = CompletableFuture.runAsync(writing);
      do {
        verify(index, chains.get(random.nextInt(added.get())), keys);
      } while (!writer.isDone());
      writer.join();
    }
  }

  @Example
  void anIndexStaysWholeAndNeverOverfillsWhenMemoryRunsOutInTheMiddleOfALayer() {
    Random random = new Random(8);
    AtomicInteger failures = new AtomicInteger();
    AncestorIndex index =
        new AncestorIndex(
            Space.STATE,
            keyHash,
            200,
            length -> {
              failures.incrementAndGet();
              throw new OutOfMemoryError();
            });
    List<String> keys = new ArrayList<>(List.of("ff".repeat(33)));
    ModelledChain whole = ModelledChain.EMPTY.with(random, keys);
    index.add(whole.top());
    for (int round = 0; round < 100; round++) {
      // New keys go in first. The last is an old one, which needs a link.
      List<String> more = new ArrayList<>(keys.subList(0, 1));
      Stream.generate(() -> HexChanges.cell(random, 32)).limit(20).forEach(more::add);
      Layer failing = whole.with(random, more).top();
      if (index.hasRoomFor(failing)) {
        assertThatThrownBy(() -> index.add(failing)).isInstanceOf(OutOfMemoryError.class);
        keys.addAll(more);
      }
      assertThat(failures.get() * 20).as("slots in use").isLessThan(400);
    }
    assertThat(failures).hasPositiveValue();
    verify(index, whole, keys);
  }

  /** Grows random forks until the index is full, then reads each, whole and without its oldest. */
  private void verifyForks(Random random, List<String> keys, int layerChanges, int indexChanges) {
    AncestorIndex index = new AncestorIndex(Space.STATE, keyHash, indexChanges);
    List<ModelledChain> chains = new ArrayList<>();
    ModelledChain next = ModelledChain.EMPTY.with(random, some(random, keys, layerChanges));
    while (index.hasRoomFor(next.top())) {
      index.add(next.top());
      chains.add(next);
      ModelledChain parent = random.nextBoolean() ? next : pick(random, chains);
      next = parent.with(random, some(random, keys, layerChanges));
    }
    assertThat(chains).hasSizeGreaterThan(1);
    for (ModelledChain chain : chains) {
      verify(index, chain, keys);
      verify(index, chain.withoutOldest(random.nextInt(chain.layers.length)), keys);
    }
  }

  private void verify(AncestorIndex index, ModelledChain chain, List<String> keys) {
    long[] hashes = keys.stream().mapToLong(this::hash).toArray();
    index.prefetch(chain.layers, hashes, 0, hashes.length);
    for (int i = 0; i < hashes.length; i++) {
      byte[] padded = bytes("ee" + keys.get(i) + "ee");
      long found = index.find(chain.layers, padded, 1, padded.length - 2, hashes[i]);
      if (found == AncestorIndex.CROWDED) {
        continue;
      } // ChainTest follows these to their answer.
      String cell = null;
      if (found != AncestorIndex.UNKNOWN) {
        Changes changes = chain.layers[(int) (found >>> 32)].run(Space.STATE).changes();
        cell = ModelledChain.cell(changes, (int) found);
      }
      assertEquals(chain.newest.get(keys.get(i)), cell, keys.get(i));
    }
  }

  private long hash(String key) {
    return keyHash.of(bytes(key), 0, key.length() / 2);
  }

  private static List<String> some(Random random, List<String> keys, int most) {
    return Stream.generate(() -> pick(random, keys)).limit(random.nextInt(most + 1)).toList();
  }
}
