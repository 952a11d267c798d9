package dev.nomt4j.cli.keys;

import dev.nomt4j.cli.command.TextKeyOption;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.verify.ProofParts;
import dev.nomt4j.trie.internal.verify.ProofParts.Part;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Draws the proof of one key: its path down the middle, and each sibling on the side where it lies.
 *
 * <pre>
 *     0              0├─ 0x1b22e6a4…
 *   1-3               │ 010, beside empty halves
 *     4  0xc6e25744… ─┤1
 *     5               ● the key's leaf: 0x2a
 * </pre>
 */
final class PathDrawing {
  private static final int SHOWN_HASH_BYTES = 4;
  private static final int SHOWN_VALUE_BYTES = 32;

  private final byte[] key;
  private final TextKeyOption spelling;
  private final Consumer<String> lines;
  private int depth;

  PathDrawing(byte[] key, TextKeyOption spelling, Consumer<String> lines) {
    this.key = key;
    this.spelling = spelling;
    this.lines = lines;
  }

  void draw(Proof proof) {
    for (Part node : ProofParts.of(proof).nodes()) {
      if (node instanceof ProofParts.LeftHidden branch) {
        branch(branch.hash());
      } else if (node instanceof ProofParts.RightHidden branch) {
        branch(branch.hash());
      } else if (node instanceof ProofParts.Chain chain) {
        chain(chain.bits());
      } else if (node instanceof ProofParts.Hidden rest) {
        branch(rest.hash());
        end("○ an empty half: the key is absent");
      } else if (node instanceof ProofParts.Entry entry) {
        boolean isShort = entry.value().length <= SHOWN_VALUE_BYTES;
        end(
            "● the key's leaf: "
                + (isShort ? spelling.field(entry.value()) : entry.value().length + " bytes"));
      } else if (node instanceof ProofParts.HashedLeaf leaf) {
        neighbour(leaf.key());
      } else if (node instanceof ProofParts.ShortLeaf leaf) {
        neighbour(leaf.key());
      } else {
        end("○ the empty trie: the key is absent");
      }
    }
  }

  private void branch(byte[] sibling) {
    String hash = Hex.format(Arrays.copyOf(sibling, SHOWN_HASH_BYTES)) + "…";
    if (Bits.get(key, depth) == 0) {
      line(String.valueOf(depth), "0", "├─ " + hash);
    } else {
      line(String.valueOf(depth), hash + " ─", "┤1");
    }
    depth++;
  }

  /** An absent key may leave a chain at its last bit, where the rest of the trie is its sibling. */
  private void chain(String bits) {
    int last = bits.length() - 1;
    int shared = bits.charAt(last) - '0' == Bits.get(key, depth + last) ? last + 1 : last;
    if (shared == 1) {
      line(String.valueOf(depth), "", "│ " + bits.charAt(0) + ", beside an empty half");
    } else if (shared > 1) {
      String depths = depth + "-" + (depth + shared - 1);
      line(depths, "", "│ " + bits.substring(0, shared) + ", beside empty halves");
    }
    depth += shared;
  }

  private void neighbour(byte[] other) {
    end("○ the leaf of " + Hex.format(other) + ": the key is absent");
  }

  private void end(String text) {
    line(String.valueOf(depth), "", text);
  }

  private void line(String depths, String left, String rest) {
    lines.accept("%7s %14s%s".formatted(depths, left, rest));
  }
}
