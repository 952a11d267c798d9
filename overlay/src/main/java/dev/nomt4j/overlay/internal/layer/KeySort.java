package dev.nomt4j.overlay.internal.layer;

import dev.nomt4j.trie.internal.keys.Changes;
import java.util.Arrays;

/**
 * Sorts keys that are known by number, with no object per key. It sorts words of four key bytes and
 * a number, and looks further into the keys only where those bytes tie.
 */
public final class KeySort {
  public static final int NUMBER_BITS = 24;

  private static final long NUMBER_MASK = (1L << NUMBER_BITS) - 1;
  private static final int DIGIT_BYTES = 4;
  private static final int SMALL = 16;

  /** Keys by number. */
  public interface Keys {
    byte[] bytes(int number);

    int offset(int number);

    int length(int number);

    default int compare(int a, int b) {
      int aFrom = offset(a);
      int bFrom = offset(b);
      return Arrays.compareUnsigned(
          bytes(a), aFrom, aFrom + length(a), bytes(b), bFrom, bFrom + length(b));
    }
  }

  private KeySort() {}

  /** Puts ascending numbers in the order of their keys. Those of equal keys keep their own. */
  public static void sort(Keys keys, int[] numbers, int from, int to) {
    if (to - from <= SMALL) {
      insertionSort(keys, numbers, from, to);
    } else {
      sort(keys, numbers, from, to, 0);
    }
  }

  private static void sort(Keys keys, int[] numbers, int from, int to, int depth) {
    long[] words = new long[to - from];
    for (int i = 0; i < words.length; i++) {
      int number = numbers[from + i];
      int rest = keys.length(number) - depth;
      long sortWord = Changes.sortWord(keys.bytes(number), keys.offset(number) + depth, rest);
      // A key that ends here sorts before one that goes on with zeros.
      long ending = Math.min(rest, DIGIT_BYTES + 1);
      words[i] = (sortWord & (-1L << Integer.SIZE)) | (ending << NUMBER_BITS) | number;
    }
    words = sorted(words);
    for (int i = 0; i < words.length; i++) {
      numbers[from + i] = (int) (words[i] & NUMBER_MASK);
    }
    for (int start = 0; start < words.length; ) {
      long digit = words[start] >>> NUMBER_BITS;
      int end = start + 1;
      while (end < words.length && words[end] >>> NUMBER_BITS == digit) {
        end++;
      }
      if (end - start <= SMALL) {
        insertionSort(keys, numbers, from + start, from + end);
      } else if ((digit & 0xFF) > DIGIT_BYTES) {
        sort(keys, numbers, from + start, from + end, depth + DIGIT_BYTES);
      }
      start = end;
    }
  }

  /** Deals words out by their top bits, which leaves little to sort if they are from hashes. */
  private static long[] sorted(long[] words) {
    int shift = Long.SIZE - Math.min(16, Integer.SIZE - Integer.numberOfLeadingZeros(words.length));
    int[] ends = new int[(1 << (Long.SIZE - shift)) + 1];
    for (long word : words) {
      ends[pile(word, shift) + 1]++;
    }
    for (int pile = 1; pile < ends.length; pile++) {
      ends[pile] += ends[pile - 1];
    }
    long[] dealt = new long[words.length];
    for (long word : words) {
      dealt[ends[pile(word, shift)]++] = word;
    }
    int start = 0;
    for (int end : ends) {
      if (end - start > 1) {
        Arrays.sort(dealt, start, end);
      }
      start = end;
    }
    return dealt;
  }

  private static int pile(long word, int shift) {
    return (int) ((word ^ Long.MIN_VALUE) >>> shift);
  }

  private static void insertionSort(Keys keys, int[] numbers, int from, int to) {
    for (int i = from + 1; i < to; i++) {
      int number = numbers[i];
      int at = i;
      for (; at > from && keys.compare(numbers[at - 1], number) > 0; at--) {
        numbers[at] = numbers[at - 1];
      }
      numbers[at] = number;
    }
  }
}
