package dev.nomt4j.internal.archive;

import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Jazzer's target for the archive's lists. The first byte picks the space. The rest may be refused
 * only as damage, and if it is accepted, must come out the same once it is written and read again.
 */
public final class PriorListFuzzer {
  private PriorListFuzzer() {}

  public static void fuzzerTestOneInput(byte[] bytes) {
    isAccepted(bytes);
  }

  static boolean isAccepted(byte[] bytes) {
    if (bytes.length == 0) {
      return false;
    }
    Space space = Space.ALL.get(Math.floorMod(bytes[0], Space.ALL.size()));
    byte[] list = Arrays.copyOfRange(bytes, 1, bytes.length);
    List<String> entries;
    try {
      entries = entries(read(space, list));
    } catch (StoreDamagedException e) {
      return false;
    }
    PriorListBuilder again = new PriorListBuilder(space);
    again.resumeBetween(read(space, list), -1, Long.MAX_VALUE);
    if (!entries(read(space, again.build())).equals(entries)) {
      throw new AssertionError("a list changed when it was written again");
    }
    return true;
  }

  static PriorList read(Space space, byte[] list) {
    return new PriorList(
        space, list, problem -> new StoreDamagedException("the input", 0, problem));
  }

  static List<String> entries(PriorList list) {
    List<String> entries = new ArrayList<>();
    while (list.next()) {
      entries.add(list.height() + " " + Arrays.toString(list.prior()));
    }
    return entries;
  }
}
