package dev.nomt4j.allocator.internal.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.allocator.internal.io.Directory;
import dev.nomt4j.allocator.internal.io.MemoryVolume;
import dev.nomt4j.allocator.internal.io.StoreFile;
import dev.nomt4j.allocator.internal.io.Volume;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MetaSlotsTest {
  private final StoreFile file = new Directory(new MemoryVolume()).open("m", Volume.Mode.CREATE);

  MetaSlotsTest() {
    MetaSlots.create(file, new UUID(1, 2), FileHeader.FIRST_VERSION, new byte[] {1});
    MetaSlots.open(file).write(new byte[] {2});
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void damageToEitherSlotLosesNothingAndIsRepaired(int page) {
    damage(page);
    MetaSlots slots = MetaSlots.open(file);
    assertThat(slots.payload()).containsExactly(2);
    assertThat(slots.staleSlotPosition()).isEqualTo(page * PageRef.PAGE_BYTES);
    slots.repair();
    damage(3 - page);
    assertThat(MetaSlots.open(file).payload()).containsExactly(2);
  }

  @Test
  void damageToBothIsAnError() {
    damage(1);
    damage(2);
    assertThatThrownBy(() -> MetaSlots.open(file)).isInstanceOf(StoreDamagedException.class);
  }

  private void damage(int page) {
    file.write((long) page * PageRef.PAGE_BYTES + 100, new byte[] {7}, 0, 1);
  }
}
