package dev.nomt4j.internal.archive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.internal.page.TriePage;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PriorListTest {
  private final Random random = new Random(1);

  @ParameterizedTest
  @EnumSource
  void givesBackWhatWasAdded(Space space) {
    List<String> added = new ArrayList<>();
    byte[] list = build(space, added);

    assertThat(PriorListFuzzer.entries(PriorListFuzzer.read(space, list))).isEqualTo(added);
  }

  @ParameterizedTest
  @EnumSource
  void aCutOrAlteredListIsDamageOrAnotherWholeList(Space space) {
    byte[] list = build(space, new ArrayList<>());
    byte[] input = ByteBuffer.allocate(1 + list.length).put((byte) space.index()).put(list).array();

    int refused = 0;
    for (int at = 1; at < input.length; at++) {
      byte[] altered = input.clone();
      altered[at] = (byte) random.nextInt();
      refused += PriorListFuzzer.isAccepted(altered) ? 0 : 1;
      refused += PriorListFuzzer.isAccepted(Arrays.copyOf(input, at)) ? 0 : 1;
    }
    assertThat(refused).isGreaterThan(input.length / 2);
  }

  private byte[] build(Space space, List<String> added) {
    PriorListBuilder builder = new PriorListBuilder(space);
    long height = 300;
    builder.start(height);
    for (int i = 0; i < 5; i++) {
      height += 1L << (9 * i);
      byte[] prior = i == 2 ? null : space == Space.TRIE ? page() : bytes(40 * i);
      assertThat(builder.add(height, prior, Integer.MAX_VALUE)).isTrue();
      added.add(height + " " + Arrays.toString(prior));
    }
    return builder.build();
  }

  /** Returns a page with two children that are not empty. */
  private byte[] page() {
    byte[] page = bytes(TriePage.CHILDREN + 2 * Root.LENGTH);
    Arrays.fill(page, 0, TriePage.CHILDREN, (byte) 0);
    page[random.nextInt(4)] = 1;
    page[4 + random.nextInt(4)] = (byte) TriePage.MANY;
    return page;
  }

  private byte[] bytes(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }
}
