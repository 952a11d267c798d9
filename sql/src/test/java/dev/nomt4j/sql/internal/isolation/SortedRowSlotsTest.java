package dev.nomt4j.sql.internal.isolation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.internal.value.Keys;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class SortedRowSlotsTest {
  private static final long SEED = 3;

  private final Random random = new Random(SEED);

  /** Mostly zeros, so that keys share their heads, and short ones look like longer ones padded. */
  private byte[] key() {
    byte[] key = new byte[random.nextInt(12)];
    for (int i = 0; i < key.length; i++) {
      key[i] = (byte) (random.nextInt(5) > 0 ? 0 : random.nextBoolean() ? 1 : 0xFF);
    }
    return key;
  }

  @Test
  void mergesAndSearchesAsASortedMapDoes() {
    NavigableMap<byte[], RowSlot> model = new TreeMap<>(Keys.ORDER);
    SortedRowSlots slots = SortedRowSlots.of(List.of());
    for (int round = 0; round < 100; round++) {
      Map<byte[], RowSlot> layer = new TreeMap<>(Keys.ORDER);
      for (int i = random.nextInt(20); i > 0; i--) {
        layer.computeIfAbsent(key(), key -> new RowSlot(key, null, null));
      }
      List<RowSlot> shuffled = new ArrayList<>(layer.values());
      Collections.shuffle(shuffled, random);
      slots = SortedRowSlots.sort(shuffled).over(slots);
      model.putAll(layer);
      assertThat(Cursors.toList(slots.scan(Keys.ALL)))
          .as("seed %d", SEED)
          .isEqualTo(List.copyOf(model.values()));
      for (int i = 0; i < 20; i++) {
        byte[] prefix = key();
        assertThat(slots.first(prefix))
            .as("seed %d", SEED)
            .isSameAs(Keys.holding(prefix).of(model).values().stream().findFirst().orElse(null));
      }
    }
  }
}
