package dev.nomt4j.sql.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.sql.internal.catalog.StorageTier;
import dev.nomt4j.trie.Scheme;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class KeyLayoutTest {
  @ParameterizedTest
  @EnumSource
  void keysThatAreHashedTogetherAreThoseHashedAlone(Scheme scheme) {
    Random random = new Random(1);
    List<byte[]> names = new ArrayList<>();
    for (int i = 0; i < KeyLayout.KEYS_PER_BATCH + 100; i++) {
      names.add(new byte[i % 70]);
      random.nextBytes(names.get(i));
    }
    for (byte[] prefix : List.of(new byte[0], new byte[] {1, 2, 3, 4})) {
      KeyLayout layout = new KeyLayout(scheme, prefix, StorageTier.STATE);
      assertThat(layout.keys(0x01020304, names).toArray())
          .isEqualTo(names.stream().map(name -> layout.stateKey(0x01020304, name)).toArray());
    }
  }
}
