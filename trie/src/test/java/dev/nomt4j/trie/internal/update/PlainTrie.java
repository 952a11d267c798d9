package dev.nomt4j.trie.internal.update;

import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.digests.Blake2bDigest;
import org.bouncycastle.crypto.digests.Blake3Digest;
import org.bouncycastle.crypto.digests.SHA256Digest;

/** The schemes by their recursive definition, on Bouncy Castle alone. */
public final class PlainTrie {
  private PlainTrie() {}

  public static Root root(Scheme scheme, SortedMap<byte[], byte[]> state) {
    return Root.of(node(scheme, List.copyOf(state.entrySet()), 0));
  }

  public static byte[] node(Scheme scheme, List<Map.Entry<byte[], byte[]>> entries, int depth) {
    if (entries.isEmpty()) {
      return new byte[32];
    }
    if (entries.size() == 1) {
      return leaf(scheme, entries.get(0).getKey(), entries.get(0).getValue());
    }
    int split = 0;
    while (split < entries.size() && !bit(entries.get(split).getKey(), depth)) {
      split++;
    }
    byte[] left = node(scheme, entries.subList(0, split), depth + 1);
    byte[] right = node(scheme, entries.subList(split, entries.size()), depth + 1);
    if (scheme == Scheme.JAM) {
      left[0] &= 0x7F;
      return hash(scheme, left, right);
    }
    byte[] branch = hash(scheme, left, right);
    branch[0] &= 0x7F;
    return branch;
  }

  static boolean bit(byte[] key, int index) {
    return (key[index / 8] & (0x80 >> (index % 8))) != 0;
  }

  private static byte[] leaf(Scheme scheme, byte[] key, byte[] value) {
    if (scheme != Scheme.JAM) {
      byte[] leaf = hash(scheme, key, hash(scheme, value));
      leaf[0] |= (byte) 0x80;
      return leaf;
    }
    if (value.length > 32) {
      return hash(scheme, new byte[] {(byte) 0xC0}, key, hash(scheme, value));
    }
    byte[] kind = {(byte) (0x80 + value.length)};
    return hash(scheme, kind, key, value, new byte[32 - value.length]);
  }

  public static byte[] hash(Scheme scheme, byte[]... parts) {
    Digest digest =
        switch (scheme) {
          case BLAKE3 -> new Blake3Digest(256);
          case SHA256 -> new SHA256Digest();
          case JAM -> new Blake2bDigest(256);
        };
    for (byte[] part : parts) {
      digest.update(part, 0, part.length);
    }
    byte[] hash = new byte[32];
    digest.doFinal(hash, 0);
    return hash;
  }
}
