package dev.nomt4j.trie.internal.verify;

import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.InvalidProofException.Reason;
import dev.nomt4j.trie.Lookup;
import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The entries, absent keys and ranges of a proof, checked against its trie: nothing hidden can hold
 * a key that is claimed absent or lies in a claimed range. The root is not checked here.
 */
public final class Claims {
  private static final Comparator<InclusiveRange> BY_FIRST =
      Comparator.comparing(InclusiveRange::first, Arrays::compareUnsigned);

  private final EncodedProof proof;
  private final byte[] bytes;
  private final int keyLength;
  private int[] keyOffsets = new int[4];
  private int entryCount;

  private Claims(EncodedProof proof) {
    this.proof = proof;
    this.bytes = proof.bytes();
    this.keyLength = proof.scheme().keyLength();
  }

  public static Claims check(EncodedProof proof) {
    Claims claims = new Claims(proof);
    proof.walk(claims.new Checker());
    return claims;
  }

  public int entryCount() {
    return entryCount;
  }

  public byte[] key(int index) {
    return Arrays.copyOfRange(bytes, keyOffsets[index], keyOffsets[index] + keyLength);
  }

  public Lookup.Present entry(int index) {
    ProofInput in = new ProofInput(bytes, keyOffsets[index]);
    return new Lookup.Present(in.take(keyLength), in.take(in.varint()));
  }

  /** Returns the index of a key's entry, or a negative number as {@link Arrays#binarySearch}. */
  public int indexOf(byte[] key) {
    int low = 0;
    int high = entryCount;
    while (low < high) {
      int middle = (low + high) >>> 1;
      int at = keyOffsets[middle];
      int order = Arrays.compareUnsigned(bytes, at, at + keyLength, key, 0, keyLength);
      if (order == 0) {
        return middle;
      } else if (order < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return ~low;
  }

  public int countBelow(byte[] key) {
    int index = indexOf(key);
    return index < 0 ? ~index : index;
  }

  public int countUpTo(byte[] key) {
    int index = indexOf(key);
    return index < 0 ? ~index : index + 1;
  }

  public List<byte[]> absentKeys() {
    return proof.absentKeys();
  }

  public boolean covers(byte[] key) {
    return Collections.binarySearch(absentKeys(), key, Arrays::compareUnsigned) >= 0
        || rangeAround(key) != null
        || indexOf(key) >= 0;
  }

  public @Nullable InclusiveRange rangeAround(byte[] key) {
    int index = Collections.binarySearch(proof.ranges(), new InclusiveRange(key, key), BY_FIRST);
    int floor = index < 0 ? ~index - 1 : index;
    return floor >= 0 && proof.ranges().get(floor).contains(key) ? proof.ranges().get(floor) : null;
  }

  /** Moves through the claims in step with the ends of the trie. */
  private final class Checker implements ProofTrieReader.Visitor {
    private final byte[] leafKey = new byte[keyLength];
    private int nextAbsent;
    private int nextRange;

    @Override
    public void hidden(byte[] path, int depth, int hashOffset, boolean besideEmpty) {
      requireNoAbsentKey(path, depth);
      requireNoRange(path, depth);
    }

    @Override
    public void leaf(int tag, int depth, int keyOffset, int valueOffset, int valueLength) {
      System.arraycopy(bytes, keyOffset, leafKey, 0, keyLength);
      requireNoAbsentKey(leafKey, Byte.SIZE * keyLength);
      if (tag != ProofFormat.ENTRY) {
        requireNoRange(leafKey, Byte.SIZE * keyLength);
        return;
      }
      if (entryCount == keyOffsets.length) {
        keyOffsets = Arrays.copyOf(keyOffsets, 2 * entryCount);
      }
      keyOffsets[entryCount++] = keyOffset;
    }

    private void requireNoAbsentKey(byte[] path, int depth) {
      for (; nextAbsent < absentKeys().size(); nextAbsent++) {
        byte[] key = absentKeys().get(nextAbsent);
        int order = Bits.compareToSubtree(key, 0, path, depth);
        if (order == 0) {
          throw unproven("that the key " + Bits.hex(key) + " is absent");
        } else if (order > 0) {
          return;
        }
      }
    }

    private void requireNoRange(byte[] path, int depth) {
      for (; nextRange < proof.ranges().size(); nextRange++) {
        InclusiveRange range = proof.ranges().get(nextRange);
        if (Bits.compareToSubtree(range.first(), 0, path, depth) > 0) {
          return;
        } else if (Bits.compareToSubtree(range.last(), 0, path, depth) >= 0) {
          throw unproven("all the keys " + range);
        }
      }
    }
  }

  public static InvalidProofException unproven(String claim) {
    return new InvalidProofException(Reason.UNPROVEN, "the proof does not show " + claim);
  }
}
